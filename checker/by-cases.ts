// Covers with `when`, which split a claim by the state of one machine.
import type { Cover } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import { type Context, PRICE } from './context.js';
import { reject } from './rejection.js';
import type { Goal } from './violations.js';

/** The part of a goal in which a machine is in one of some states. */
export function narrowed(context: Context, goal: Goal, { machine, states }: NonNullable<Cover['when']>): Goal {
  if (!context.protocol.machines.has(machine)) reject('coverage', `the protocol has no machine ${show(machine)}`);
  return goal.map((each) => {
    const both = context.each(states).filter((state) => each.states?.get(machine)?.has(state) ?? true);
    return { ...each, states: new Map(context.each(each.states ?? [], PRICE.keep)).set(machine, new Set(both)) };
  });
}

/** The parts whose covers together list every state of one machine. */
export function* coveredByCases(context: Context, all: string[], covers: Cover[]): Generator<string> {
  const listed = new Map<string, Set<string>>();
  for (const { parts = all, when } of covers) {
    if (!when) continue;
    for (const part of context.each(parts, PRICE.keep + when.machine.length)) {
      const [key, { states }] = [JSON.stringify([part, when.machine]), context.machine(when.machine)];
      const covered = listed.get(key) ?? listed.set(key, new Set()).get(key)!;
      for (const state of context.each(when.states, PRICE.keep)) if (states.has(state)) covered.add(state);
      if (covered.size === states.size) yield part;
    }
  }
}
