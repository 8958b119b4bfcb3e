// What is said of a certificate that fails. Nothing here runs on a plain table that is accepted.
import type { Step } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { Known } from './context.js';
import type { Point } from './inclusion.js';
import type { Table } from './table.js';

/** What a certificate must meet. docs/auditing/soundness.md has a section for each. */
export type Obligation = 'rules' | 'table' | 'initial' | 'step' | 'exclusion' | SideCondition | 'coverage' | 'run';
type SideCondition = 'synchronous' | 'cases' | 'closed' | 'necessary' | 'folded' | 'blocked' | 'rank' | 'exit';

/** Messages by channel, oldest first. Empty channels are left out. */
export type Content = Record<string, string[]>;
export type GlobalState = { state: Record<string, string>; content: Content };

/** Why a certificate does not establish a claim, with the global state and the move at fault where there is one. */
export type Rejection = { obligation: Obligation; reason: string; move?: Step } & Partial<GlobalState>;

/** Unwinds from the failed obligation to the claim that relied on it. */
export class Rejected extends Error {
  constructor(readonly rejection: Rejection) {
    super(rejection.reason);
  }
}

export function reject(obligation: Obligation, reason: string, where?: Known | GlobalState, move?: Step): never {
  const place = where instanceof Map ? { state: Object.fromEntries(where) } : where;
  throw new Rejected({ obligation, reason, ...place, move });
}

/** The global state that a walk has read on its way to a point. */
export function witnessOf({ context, automata }: Table, known: Known, last: Point): GlobalState {
  const unlisted = context.each(context.protocol.channels.keys()).map((name) => `channel ${name}`);
  const places = context.each([...automata.positions.keys(), ...unlisted]);
  const read: [place: string, letter: string][] = [];
  for (let point = last; point.parent; point = point.parent) {
    context.spend(point.message?.length ?? 0);
    if (point.message !== undefined) read.push([places[point.parent.source.position], point.message]);
  }
  const [state, content] = [new Map(context.each(known)), new Map<string, string[]>()];
  for (const [place, letter] of read.reverse()) {
    const name = place.slice(place.indexOf(' ') + 1);
    if (place.startsWith('machine ')) state.set(name, letter);
    else if (!content.get(name)?.push(letter)) content.set(name, [letter]);
  }
  return { state: Object.fromEntries(state), content: Object.fromEntries(content) };
}

export function describeRejection({ state, move, content }: Rejection): string[] {
  const lines = state ? [`  state:    ${describeState(state)}`] : [];
  if (move) lines.push(`  move:     ${describeStep(move)}`);
  return content ? [...lines, `  channels: ${describeContent(content)}`] : lines;
}

export function describeState(state: Record<string, string>): string {
  const parts = Object.entries(state).map(([machine, name]) => `${show(machine)}=${show(name)}`);
  return parts.join(', ');
}

export function describeStep({ machine, from, send, receive, on, lost, to }: Step): string {
  const action = on ? `${send ? 'sends' : 'receives'} ${show(send ?? receive ?? '')} on ${show(on)}` : 'moves';
  return `${show(machine)} ${action}${lost ? ' (lost)' : ''}, from ${show(from)} to ${show(to)}`;
}

export function describeContent(content: Content): string {
  const words = Object.entries(content).map(([channel, word]) => `${show(channel)}=[${word.map(show).join(' ')}]`);
  return words.join(', ') || 'all empty';
}
