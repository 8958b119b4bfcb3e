// What is allowed in a model, but is more often a slip than meant.
import { quote, resembling, unknownName } from '../../shared/errors.js';
import type { Spelt } from './claims.js';
import type { Code, Design, Kind } from './design.js';
import type { Graph } from './graph.js';
import { measure } from './ranges.js';
import type { Routes } from './routes.js';
import { refuse, type Site } from './site.js';
import type { Sources } from './modules/program.js';
import { writtenAssertions } from './sources.js';
import { isFields } from './values.js';

export type Slip = { message: string; site: Site };

/** What makes the verdicts say less than the source seems to. The expansion records these. */
export function* caveatsOf({ overridden, parameters }: Design, claims: Spelt[], sources: Sources): Generator<Slip> {
  if (overridden.length > 0) {
    const given = overridden.map(({ name }) => `${name}=${parameters.get(name)}`).join(', ');
    const defaults = overridden.map(({ name, standard }) => `${name}=${standard}`).join(', ');
    yield { message: `the verdicts are for ${given}, not for the model's own ${defaults}`, site: overridden[0].site };
  }
  for (const { name, site } of writtenAssertions(sources)) {
    if (claims.some((claim) => claim.stops && claim.name === name)) continue;
    yield { message: `no step runs the assertion ${name}, so it tests nothing and has no verdict`, site };
  }
  for (const { name, form, site, vacuous } of claims) {
    if (!vacuous || !site) continue;
    const verdict = form === 'never' ? 'holds' : 'fails';
    yield {
      message: `no machine has the states that claim ${name} looks for, so it ${verdict} whatever happens`,
      site,
    };
  }
}

/** For a function that has not been tried on all the values that are merged into its arguments. */
export function* untriedCaveat(code: Code | undefined): Generator<Slip> {
  if (!code) return;
  const fault = `equal values differ in too many ways, as in the order of their keys, to try ${code.title} on them all`;
  const advice = 'give objects all their keys from the start';
  yield { message: `${fault}, so the verdicts assume that no function tells them apart; ${advice}`, site: code.site };
}

export function* setOrderSlip(code: Code | undefined): Generator<Slip> {
  if (!code) return;
  const fault = `${code.title} depends on the order of a set, which is sorted here and not in JavaScript`;
  yield { message: `${fault}; use an array, or sort the items yourself`, site: code.site };
}

export function* slipsOf(design: Design, graphs: Graph[], routes: Routes): Generator<Slip> {
  for (const kind of design.kinds) {
    const own = graphs.filter(({ member }) => member.kind === kind);
    if (own.length > 0) yield* idleCode(kind, own);
  }
  for (const link of design.links) {
    if (!routes.used.has(link)) yield { message: 'no message is sent on the channels declared here', site: link.site };
  }
}

function* idleCode({ name, handlers, actions }: Kind, graphs: Graph[]): Generator<Slip> {
  const letters = new Map(graphs.flatMap(({ inbox }) => inbox).map((letter) => [letter.message, letter]));
  for (const [message, { author }] of letters) {
    if (handlers.has(message)) continue;
    const near = resembling(message, handlers.keys());
    const hint = near ? `; did you mean ${quote(near)}?` : '';
    yield { message: `${message} is sent to ${name}, which has no handler for it${hint}`, site: author.site };
  }
  for (const [message, { site }] of handlers) {
    if (!letters.has(message)) yield { message: `nothing sends ${message} to ${name}`, site };
  }
  const active = new Set<Code | undefined>();
  for (const { reactions } of graphs.flatMap(({ states }) => [...states.values()])) {
    for (const { code, outcomes } of reactions) if (outcomes.length > 0) active.add(code);
  }
  for (const code of actions.values()) {
    if (!active.has(code)) yield { message: `no state of ${name} allows the action ${code.title}`, site: code.site };
  }
}

/** A range on a field that is never there would be proved and mean nothing. */
export function requireRangesApply({ kinds }: Design, graphs: Graph[]): void {
  for (const kind of kinds.filter(({ members }) => members.length > 0)) {
    const own = graphs.filter(({ member }) => member.kind === kind);
    const values = own.flatMap(({ states }) => Array.from(states.values(), ({ value }) => value));
    const failed = new Set<string>();
    for (const { reactions } of own.flatMap(({ states }) => [...states.values()])) {
      for (const outcome of reactions.flatMap(({ outcomes }) => outcomes))
        if ('failure' in outcome) failed.add(outcome.failure.claim);
    }
    for (const range of kind.ranges) {
      if (failed.has(range.claim) || values.some((value) => measure(range, value) !== undefined)) continue;
      const fields = new Set(values.flatMap((value) => (isFields(value) ? Object.keys(value) : [])));
      const { field, site } = range;
      refuse(
        fields.has(field) ? `${field} is never a number, a list or a set` : unknownName('field', field, fields),
        site,
      );
    }
  }
}
