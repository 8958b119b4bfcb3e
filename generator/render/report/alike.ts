// Machines that differ only in their channels need one drawing.
import type { Machine } from '../../semantics/system.js';
import { groupBy } from '../../support/group-by.js';

/** The channels of a machine, in the order in which its moves first use them. */
export function channelsOf({ moves }: Machine): string[] {
  return [...new Set(moves.flat().flatMap(({ step }) => step.on ?? []))];
}

/** `essence` gives as much of a state's name as must be the same. */
export function groupAlike(machines: Machine[], essence: (state: string) => string): Machine[][] {
  const shapeOf = (machine: Machine): string => {
    const { states, initial, final, moves } = machine;
    const channels = new Map(channelsOf(machine).map((name, at) => [name, at]));
    const arrows = moves.map((list) =>
      list.map(({ to, step }) => [to, step.send, step.receive, channels.get(step.on!)]),
    );
    return JSON.stringify([states.map(essence), initial, Array.from(final), arrows]);
  };
  return [...groupBy(machines, shapeOf).values()];
}
