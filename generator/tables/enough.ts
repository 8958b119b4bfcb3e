// Which entries of a table are enough to compute the others.
import { components } from '../support/components.js';
import { combinations, RECEIVE, SEND, type System } from '../semantics/system.js';
import { statesAfter, transitionsOf, type Projection } from '../semantics/projection.js';
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';

/** A large component loses one in this many of its nodes in a round, so that rounds stay few. */
const NODES_PER_CUT = 50;

export const hasCapacities = ({ channels }: System): boolean => channels.some(({ capacity }) => capacity < Infinity);

/**
 * The sets V_j of Thms 8.8 and 9.7: the initial states and those that a send leads to. A run can put off whatever a
 * machine does after its last send. Beyond the paper's model there are three receives that it cannot put off: one that
 * another reader waits behind, one that makes room in a channel with a capacity, and one
 * that is joined with a send whose sender has other channels to write.
 */
export function restingStates({ machines, channels, synchronous }: Projection): Set<number>[] {
  const outputs = machines.map(() => 0);
  for (const { writers } of channels) for (const writer of writers) outputs[writer]++;
  const cannotWait = (channel: number): boolean =>
    channels[channel].readers.length > 1 ||
    channels[channel].capacity < Infinity ||
    (synchronous[channel] && outputs[channels[channel].writers[0]] > 1);
  return machines.map(({ initial, moves }) => {
    const forced = moves
      .flat()
      .filter(({ kind, channel }) => kind === SEND || (kind === RECEIVE && cannotWait(channel)));
    return new Set([...initial, ...forced.map(({ to }) => to)].sort((a, b) => a - b));
  });
}

export function restingCount(resting: Set<number>[]): number {
  return resting.reduce((count, { size }) => count * size, 1);
}

export function isResting(resting: Set<number>[], states: number[]): boolean {
  return states.every((state, machine) => resting[machine].has(state));
}

/** In the order in which a table lists them. */
export function restingComposites(resting: Set<number>[]): number[][] {
  return [...combinations(resting.map((states) => [...states]).reverse())].map((states) => states.reverse());
}

/** Some of these composite states that together meet every cycle among them in the product graph (Thm 9.8). */
export function feedbackVertexSet(projection: Projection, composites: number[][], meter: Meter): number[][] {
  const numbers = new Map(composites.map((states, index) => [states.join(), index]));
  let successors = composites.map((states) =>
    transitionsOf(projection, states, projection.machines.keys()).flatMap((step) => {
      meter.spend(WORK.findEntry(states.length));
      return numbers.get(statesAfter(states, step).join()) ?? [];
    }),
  );
  const chosen = new Set([...composites.keys()].filter((node) => successors[node].includes(node)));
  for (;;) {
    successors = successors.map((list, node) => (chosen.has(node) ? [] : list.filter((next) => !chosen.has(next))));
    const cycles = components(successors).filter(({ length }) => length > 1);
    if (cycles.length === 0) return composites.filter((_, node) => chosen.has(node));
    const entering = composites.map(() => 0);
    for (const list of successors) {
      meter.tick(1 + list.length);
      for (const next of list) entering[next]++;
    }
    const busyness = (node: number): number => entering[node] * successors[node].length;
    for (const cycle of cycles) {
      const busiest = cycle
        .sort((a, b) => busyness(b) - busyness(a) || a - b)
        .slice(0, Math.ceil(cycle.length / NODES_PER_CUT));
      for (const node of busiest) chosen.add(node);
    }
  }
}
