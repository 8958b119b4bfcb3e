// From a model to an ordinary protocol.
import { InputError, inFile } from '../../shared/errors.js';
import { decodeProtocol } from '../../shared/protocol.js';
import { type Authored, type Place, UNHANDLED } from '../formats/authored.js';
import type { Model } from '../formats/model.js';
import { type Settings, withOrigin } from '../formats/origin.js';
import { DEFAULT_TIMEOUT } from '../support/options.js';
import { accountsOf } from './accounts.js';
import type { Definition } from './api.js';
import { Caller } from './calls.js';
import { claimsOf, unhandledClaim } from './claims.js';
import { declare } from './declare.js';
import { documentOf, machinesOf } from './document.js';
import { Exploration } from './explore.js';
import { Guard } from './guard.js';
import { lower } from './lower.js';
import { needsOwnClaim } from './reception.js';
import { Routes } from './routes.js';
import type { Site } from './site.js';
import { caveatsOf, requireRangesApply, slipsOf } from './slips.js';
import { digestsOf, excerptAt, type Sources } from './sources.js';
import { wire } from './wires.js';

export interface ExpandOptions {
  /** Values for the model's parameters. */
  set?: Settings;
  /** In seconds. */
  timeout?: number;
}

/** Where a model comes from. */
export interface Provider {
  /** Gives what should be a model. */
  load: () => unknown;
  /** Whether each call of `load` runs the model's files anew. */
  loadsAfresh: boolean;
  sources: () => Sources;
}

const REPLACED = `${UNHANDLED} stands in for no-unexpected-message, since a state leaves only some messages of a channel waiting`;

/** Runs a model, and gives the protocol that it describes. Throws an InputError that names a line of the model. */
export function expand(definition: Definition, { set = {}, timeout = DEFAULT_TIMEOUT }: ExpandOptions = {}): Model {
  const guard = new Guard(undefined, Date.now() + 1000 * timeout);
  return expandUnder(guard, { load: () => definition, loadsAfresh: false, sources: () => new Map() }, set);
}

export function expandUnder(guard: Guard, provider: Provider, settings: Settings): Model {
  const definition = guard.run(provider.load);
  const { format, version } = Object(definition) as Record<string, unknown>;
  const wrong = (reason: string): InputError => new InputError(guard.file ?? 'model', '', reason);
  if (format !== 'fifocert-model') throw wrong('expected a model, as in: export default model(title, (m) => { ... })');
  if (version !== 1) throw wrong('this model needs a later version of fifocert');
  return expansion(guard, definition as Definition, settings, provider);
}

function expansion(guard: Guard, definition: Definition, settings: Settings, provider: Provider): Model {
  const design = guard.call(() => declare(definition, new Map(Object.entries(settings)), (site) => guard.pass(site)));
  const caller = new Caller(design, guard);
  const routes = new Routes(design);
  const graphs = guard.finish(new Exploration(design, caller, routes).run());
  guard.run(() => requireRangesApply(design, graphs));

  const wiring = wire(graphs, caller.useSender);
  const replaced = !design.except.has('no-unexpected-message') && needsOwnClaim(graphs, wiring);
  const diagrams = new Map(graphs.map((graph) => [graph.member, lower(graph, wiring, !replaced)]));
  const machines = guard.finish(machinesOf(diagrams, caller));
  const claims = guard.finish(claimsOf(design, diagrams, caller));
  const except = new Map(design.except);
  if (replaced) {
    claims.unshift(unhandledClaim(diagrams, wiring));
    except.set('no-unexpected-message', REPLACED);
  }

  const file = guard.file!;
  const given = Object.fromEntries([...design.parameters].filter(([name]) => Object.hasOwn(settings, name)));
  const sources = provider.sources();
  const digests = sources.size > 0 ? digestsOf(sources) : undefined;
  const origin = { model: process.getBuiltinModule('node:path').basename(file), settings: given, digests };
  const caveats = [...caveatsOf(design, claims, sources)];
  const parts = { channels: wiring.channels, machines, claims, except, caveats: caveats.map(({ message }) => message) };
  const document = withOrigin(documentOf(design, parts), origin);
  const sites = new Map(claims.flatMap(({ name, site }) => (site ? [[name, site]] : [])));
  const place = ({ file: path, line }: Site): Place => ({ file: guard.own(path), line });
  const authored: Authored = {
    ...accountsOf(design, diagrams, wiring, place),
    notes: [
      ...(replaced ? [REPLACED] : []),
      ...Array.from(design.except, ([name, why]) => `the model gives up ${name}: ${why}`),
    ],
    parameters: Object.fromEntries(design.parameters),
    claims: new Map(Array.from(sites, ([name, site]) => [name, place(site)])),
    sourceOf: (claim) => (sites.has(claim) ? excerptAt(sources, sites.get(claim)!) : undefined),
    stops: claims.filter(({ stops }) => stops).map(({ name }) => name),
    warnings: [...caveats, ...slipsOf(design, graphs, routes)].map(({ message, site }) => ({
      message,
      ...place(site),
    })),
  };
  return { file, format: 'json', document, protocol: inFile(file, () => decodeProtocol(document)), authored };
}
