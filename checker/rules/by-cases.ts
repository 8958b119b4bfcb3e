// Covers with `when`, which split a claim by the state of one machine.
import type { Cover, When } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { type Context, PRICE } from '../core/context.js';
import type { Goal } from '../core/goals.js';
import { reject } from '../core/rejection.js';

/** The part of a goal in which a machine is in one of some states. */
export function narrowed(context: Context, goal: Goal, when: When): Goal {
  if (!context.protocol.machines.has(when.machine)) {
    reject('coverage', `the protocol has no machine ${show(when.machine)}`);
  }
  return goal.map((original) => {
    const states = new Map(context.each(original.states ?? [], PRICE.keep));
    const before = states.get(when.machine);
    const inBoth = context.each(when.states).filter((state) => !before || before.has(state));
    states.set(when.machine, new Set(inBoth));
    return { ...original, states };
  });
}

/**
 * The parts whose covers with `when` together list every state of one machine. Each of the covers
 * has been through `narrowed`, so its machine exists.
 */
export function partsCoveredByCases(context: Context, all: string[], covers: Cover[]): string[] {
  const complete: string[] = [];
  const listedStates = new Map<string, Set<string>>();
  for (const { parts = all, when } of covers) {
    if (!when) continue;
    const { states } = context.machine(when.machine);
    for (const part of context.each(parts, PRICE.keep + when.machine.length)) {
      const key = JSON.stringify([part, when.machine]);
      if (!listedStates.has(key)) listedStates.set(key, new Set());
      const listed = listedStates.get(key)!;
      for (const state of context.each(when.states, PRICE.keep)) {
        if (states.has(state)) listed.add(state);
      }
      if (listed.size === states.size) complete.push(part);
    }
  }
  return complete;
}
