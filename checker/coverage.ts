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
  // For each part still open and each machine, the states not yet covered.
  const open = new Map(partsOf(context, claim).map((part) => [part, new Map<string, Set<string>>()]));
  for (const { parts, when } of covers) {
    for (const part of (parts ?? [...open.keys()]).filter((part) => open.has(part))) {
      if (when) {
        const machine =
          context.protocol.machines.get(when.machine) ?? reject('coverage', `no machine ${show(when.machine)}`);
        const left = open.get(part)?.get(when.machine) ?? new Set(context.paid(machine.states).keys());
        for (const state of context.paid(when.states)) left.delete(state);
        open.get(part)?.set(when.machine, left);
        if (left.size > 0) continue;
      }
      open.delete(part);
    }
  }
  for (const part of open.keys()) reject('coverage', `no proofs cover the part ${show(part)} in all states`);
}
