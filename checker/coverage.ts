import type { Claim } from '../shared/claims.js';
import type { Cover } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { Context, Known } from './context.js';
import { reject } from './rejection.js';
import { type Goal, goalOf, partsOf } from './violations.js';

/** The violations that a cover says its proof excludes. */
export function goalOfCover(context: Context, claim: Claim, { parts, when }: Cover): Goal {
  const goal = goalOf(context, claim, parts && new Set(parts));
  if (!when) return goal;
  const states = new Set(when.states);
  const outside = (known: Known): boolean => known.has(when.machine) && !states.has(known.get(when.machine)!);
  return { machines: goal.machines.add(when.machine), ways: (known) => (outside(known) ? [] : goal.ways(known)) };
}

/** Coverage: each part of the claim is covered outright, or in every state of one machine. */
export function checkCoverage(context: Context, claim: Claim, covers: Cover[]): void {
  // For each part still open and each machine, the states covered so far.
  const open = new Map(partsOf(context, claim).map((part) => [part, new Map<string, Set<string>>()]));
  for (const { parts, when } of covers) {
    const states = when && context.protocol.machines.get(when.machine)?.states;
    if (when && !states) reject('coverage', `the protocol has no machine ${show(when.machine)}`);
    for (const part of parts ?? [...open.keys()]) {
      if (when && states) {
        const covered = open.get(part)?.get(when.machine) ?? new Set<string>();
        for (const state of context.paid(when.states, 32)) if (states.has(state)) covered.add(state);
        if (covered.size > 0) open.get(part)?.set(when.machine, covered);
        if (covered.size < states.size) continue;
      }
      open.delete(part);
    }
  }
  for (const part of open.keys()) reject('coverage', `no proofs cover the part ${show(part)} in all states`);
}
