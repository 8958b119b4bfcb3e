// From a model to an ordinary protocol.
import { InputError } from '../../shared/errors.js';
import { inFile } from '../../shared/in-file.js';
import { decodeProtocol } from '../../shared/protocol.js';
import { type Authored, type SourceLine, UNHANDLED } from '../formats/authored.js';
import type { Model } from '../formats/model.js';
import { type Settings, type SourceRecord, withOrigin } from '../formats/origin.js';
import { DEFAULT_TIMEOUT } from '../support/options.js';
import { accountsOf } from './accounts.js';
import type { Definition } from './api.js';
import { unhandledClaim } from './claims.js';
import { declare } from './declare.js';
import type { Design } from './design.js';
import { documentOf } from './document.js';
import { Guard } from './guard.js';
import { isVisibleFrom } from './purity/reach.js';
import { tryAfresh } from './purity/trials.js';
import { Watch } from './purity/watch.js';
import { refuse, type Site } from './site.js';
import { caveatsOf, setOrderSlip, slipsOf, untriedCaveat } from './slips.js';
import type { Sources } from './modules/program.js';
import { excerptAt } from './sources.js';
import { spellOut } from './spell-out.js';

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
  /** What the expansion records of the model's files, if it has any. */
  record?: (sources: Sources) => SourceRecord;
}

const REPLACED = `${UNHANDLED} stands in for no-unexpected-message, since a state leaves only some messages of a channel waiting`;

const REMEMBERS =
  'the functions of the model may keep something between calls, such as a cache; it changed no answer in the orders tried';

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
  const declared = (model: unknown): Design =>
    declare(model as Definition, new Map(Object.entries(settings)), (site) => guard.pass(site));
  const design = guard.call(() => declared(definition));
  const watch = new Watch(design);
  const { routes, graphs, wiring, replaced, diagrams, machines, claims, setup, unsure, ordersSet } = spellOut(
    design,
    guard,
    watch,
  );

  guard.run(() => watch.requireGlobalsUnchanged());
  const remembers = watch.isSuspicious();
  if (remembers) {
    guard.finish(tryAfresh(setup, graphs, () => declared(provider.load())));
    if (!provider.loadsAfresh) guard.run(() => requireVariablesInBody(definition, watch));
  }

  const except = new Map(design.except);
  if (replaced) {
    claims.unshift(unhandledClaim(diagrams, wiring));
    except.set('no-unexpected-message', REPLACED);
  }

  const file = guard.file!;
  const given = Object.fromEntries([...design.parameters].filter(([name]) => Object.hasOwn(settings, name)));
  const sources = provider.sources();
  const origin = {
    model: process.getBuiltinModule('node:path').basename(file),
    settings: given,
    ...provider.record?.(sources),
  };
  const caveats = [...caveatsOf(design, claims, sources), ...untriedCaveat(unsure)];
  const parts = { channels: wiring.channels, machines, claims, except, caveats: caveats.map(({ message }) => message) };
  const document = withOrigin(documentOf(design, parts), origin);
  const sites = new Map(claims.flatMap(({ name, site }) => (site ? [[name, site]] : [])));
  const place = ({ file: path, line }: Site): SourceLine => ({ file: guard.own(path), line });
  const authored: Authored = {
    ...accountsOf(design, diagrams, wiring, place),
    notes: [
      ...(replaced ? [REPLACED] : []),
      ...(remembers ? [REMEMBERS] : []),
      ...Array.from(design.except, ([name, why]) => `the model gives up ${name}: ${why}`),
    ],
    parameters: Object.fromEntries(design.parameters),
    claims: new Map(Array.from(sites, ([name, site]) => [name, place(site)])),
    sourceOf: (claim) => (sites.has(claim) ? excerptAt(sources, sites.get(claim)!) : undefined),
    stops: claims.filter(({ stops }) => stops).map(({ name }) => name),
    warnings: [...caveats, ...slipsOf(design, graphs, routes), ...setOrderSlip(ordersSet)].map(({ message, site }) => ({
      message,
      ...place(site),
    })),
  };
  return { file, format: 'json', document, protocol: inFile(file, () => decodeProtocol(document)), authored };
}

/** A variable that outlives the body keeps its value when the body is run again, so no trial shows what it does. */
function requireVariablesInBody({ describe }: Definition, watch: Watch): void {
  const name = watch.variables.find((variable) => isVisibleFrom(describe, variable));
  if (name === undefined) return;
  refuse(
    `this writes to ${name}, which is declared outside the model; keep everything in the state`,
    watch.writerOf(name),
  );
}
