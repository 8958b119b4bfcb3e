// Which hidden machines to take in, once hiding them has let a violation through.
import { type Goal, isBlocking, isLive, receiverOf } from '../../../semantics/goal.js';
import type { Projection } from '../../../semantics/projection.js';
import type { Path } from '../../../semantics/run.js';
import { INTERNAL, type MachineId, mayWait, RECEIVE, type System, usersOf } from '../../../semantics/system.js';

/** The users of the forgotten channels on which a violation rests, the most suspect first. */
export function blame(projection: Projection, goal: Goal, { start, steps }: Path): MachineId[] {
  const end = start.slice();
  for (const { move, partner } of steps) for (const { machine, to } of [move, partner ?? move]) end[machine] = to;
  const listened = waitingMachines(projection, goal).flatMap(
    (machine) => projection.machines[machine].moves[end[machine]],
  );
  const invented = steps.map(({ move }) => move).reverse();
  const forgotten = [...listened, ...invented].filter(
    ({ kind, origin }) => kind === INTERNAL && origin !== undefined && mayWait(projection.whole.channels, origin),
  );
  const channels = new Set([
    ...goal.expressions.keys(),
    ...(goal.channel === undefined ? [] : [goal.channel]),
    ...forgotten.map(({ origin }) => origin!.channel),
  ]);
  return [...channels].flatMap((channel) => usersOf(projection.whole.channels[channel]));
}

/** The visible machines whose moves decide whether a state is a violation. */
function waitingMachines({ machines, machineHere }: Projection, goal: Goal): MachineId[] {
  if (isBlocking(goal)) return [...machines.keys()];
  const receiver = isLive(goal) ? goal.machine : receiverOf(goal);
  return receiver === undefined ? [] : [machineHere[receiver]];
}

/** The nearest machines upstream of a set. A large set takes them in early, so that it grows in few rounds. */
export function neighbours({ machines, channels }: System, visible: Set<MachineId>, count: number): MachineId[] {
  const reached = new Set(visible);
  for (const machine of reached) {
    for (const { kind, channel } of machines[machine].moves.flat()) {
      if (kind === RECEIVE) for (const writer of channels[channel].writers) reached.add(writer);
    }
    if (reached.size >= visible.size + count) break;
  }
  return [...reached].slice(visible.size, visible.size + count);
}
