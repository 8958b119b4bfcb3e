// Which hidden machines to take in, once hiding them has let a violation through.
import { type Goal, isBlocking } from '../model/goal.js';
import type { Path } from '../model/run.js';
import { INTERNAL, RECEIVE, type System } from '../model/system.js';
import { statesAfter, type Projection } from '../model/projection.js';

/** The users of the forgotten channels on which a violation rests, the most suspect first. */
export function blame(projection: Projection, goal: Goal, { start, steps }: Path): number[] {
  const end = steps.reduce(statesAfter, start);
  const watched = isBlocking(goal)
    ? projection.machines.keys()
    : goal.kind === 'reception'
      ? [projection.machineHere[goal.machine!]]
      : [];
  const listened = [...watched].flatMap((machine) => projection.machines[machine].moves[end[machine]]);
  const invented = steps.map(({ move }) => move).reverse();
  const forgotten = [...listened, ...invented].filter(
    ({ kind, origin }) => kind === INTERNAL && origin?.kind === RECEIVE,
  );
  const channels = [
    ...goal.expressions.keys(),
    ...(goal.channel === undefined ? [] : [goal.channel]),
    ...forgotten.map(({ origin }) => origin!.channel),
  ];
  return channels.flatMap((channel) => [
    ...projection.whole.channels[channel].writers,
    ...projection.whole.channels[channel].readers,
  ]);
}

/** The nearest machines upstream of a set. A large set takes them in early, so that it grows in few rounds. */
export function neighbours({ machines, channels }: System, visible: Set<number>, count: number): number[] {
  const reached = new Set(visible);
  for (const machine of reached) {
    for (const { kind, channel } of machines[machine].moves.flat()) {
      if (kind === RECEIVE) for (const writer of channels[channel].writers) reached.add(writer);
    }
    if (reached.size >= visible.size + count) break;
  }
  return [...reached].slice(visible.size, visible.size + count);
}
