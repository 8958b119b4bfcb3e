// A verdict as the explanations take it: its claim, its run, and the stop of a machine that it follows from.
import type { ClaimResult } from '../../checker/index.js';
import { type Claim, selectClaims } from '../../shared/claims.js';
import type { Protocol } from '../../shared/protocol.js';
import type { Authored } from '../formats/authored.js';
import type { LabelledProtocol, RunInProtocol } from '../formats/labels.js';
import { type Consequence, consequenceOf } from './stops/consequence.js';

export function claimOf(protocol: Protocol, result: ClaimResult): Claim {
  return protocol.claims.find(({ name }) => name === result.name) ?? selectClaims(protocol, [result.name])[0];
}

/** The machine or the channel of a part such as `machine M`, under its label. */
export function subjectOf({ labels }: LabelledProtocol, part = ''): string {
  const name = part.slice(part.indexOf(' ') + 1);
  return labels?.[part.startsWith('machine ') ? 'machines' : 'channels'].get(name) ?? name;
}

/** The run without steps, in which each machine is in its first initial state. */
export function emptyRun(protocol: Protocol): RunInProtocol {
  const state = Object.fromEntries(Array.from(protocol.machines, ([name, { initial }]) => [name, initial[0]]));
  return { protocol, trace: [], end: { state, content: {} } };
}

/** A verdict is told, placed and summed up, and one search serves all three. */
const known = new WeakMap<ClaimResult, Consequence | undefined>();

export function stopBehind(protocol: Protocol, result: ClaimResult, authored?: Authored): Consequence | undefined {
  if (result.verdict !== 'refuted') return undefined;
  if (!known.has(result)) {
    const { trace, end, part, kind } = result;
    const run = kind === 'reachable' ? emptyRun(protocol) : { protocol, trace, end };
    const refutation = { run, claim: claimOf(protocol, result), subject: subjectOf(protocol, part) };
    known.set(result, consequenceOf(refutation, authored));
  }
  return known.get(result);
}
