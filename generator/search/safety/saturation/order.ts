// The order of a folded table. The diagram must carry across each cut what the two sides know of each other, so
// machines that talk belong together. Ties go by name, and the order of the file does not matter.
import type { Occupant } from '../../../semantics/folding.js';
import { type ChannelId, type MachineId, type System, usersOf } from '../../../semantics/system.js';
import type { Meter } from '../../../support/budget.js';
import { WORK } from '../../../support/costs.js';
import { SATURATION } from '../../schedule/tuning.js';

export function orderMachines(system: System, meter: Meter): MachineId[] {
  const { machines } = system;
  const [downstream, peers] = [linksOf(system, false, meter), linksOf(system, true, meter)];
  const bits = machines.map(({ states }) => Math.log2(1 + states.length));
  const named = (a: MachineId, b: MachineId): number => byName(machines[a].name, machines[b].name);
  const byImportance = (a: MachineId, b: MachineId): number =>
    peers[b].length - peers[a].length || bits[b] - bits[a] || named(a, b);
  for (const list of [...downstream, ...peers]) list.sort(byImportance);
  const hubsFirst = [...machines.keys()].sort(byImportance);
  // A machine that can start by itself is where the messages come from.
  const starts = (machine: MachineId): number =>
    Number(
      machines[machine].initial.some((state) => machines[machine].moves[state].every(({ step }) => !step.receive)),
    );
  const sourcesFirst = hubsFirst.toSorted((a, b) => starts(b) - starts(a) || peers[a].length - peers[b].length);

  const cost = (order: MachineId[]): number => {
    meter.spend(WORK.weighOrder(order.length + peers.reduce((sum, { length }) => sum + length, 0)));
    return lengthOf(order, peers);
  };
  const candidates = [
    depthFirst(sourcesFirst, downstream),
    depthFirst(sourcesFirst, peers),
    breadthFirst(sourcesFirst, peers),
    hubsFirst,
  ];
  // Only a gain is worth leaving the direction of the messages or the hubs' place at the top.
  const better = (a: MachineId[], b: MachineId[]): MachineId[] => (cost(b) < cost(a) ? b : a);
  let best = peers[hubsFirst[0]]?.length > 2 ? candidates.reduce(better, hubsFirst) : candidates.reduce(better);
  for (let before; machines.length <= SATURATION.mostReordered && best !== before;) {
    before = best;
    for (const machine of hubsFirst) {
      const others = best.filter((other) => other !== machine);
      best = best.map((_, at) => others.toSpliced(at, 0, machine)).reduce(better, best);
    }
  }
  return best;
}

/**
 * Puts each channel beside the user that has the fewest channels, or else the last: before it if it reads, and after it
 * if it writes. A channel that is `late` comes after all its users.
 */
export function placesFor(
  { channels }: System,
  machines: MachineId[],
  late: (channel: ChannelId) => boolean,
): Occupant[] {
  const position: number[] = [];
  machines.forEach((machine, at) => (position[machine] = at));
  const spans = channels.map((channel) =>
    usersOf(channel)
      .map((user) => position[user])
      .sort((a, b) => b - a),
  );
  const load = machines.map(() => 0);
  for (const at of spans.flat()) load[at]++;
  const [before, after] = [machines.map((): ChannelId[] => []), machines.map((): ChannelId[] => [])];
  for (const [channel, span] of spans.entries()) {
    const host = span.reduce((best, at) => (!late(channel) && load[at] < load[best] ? at : best), span[0] ?? 0);
    (late(channel) || channels[channel].writers.includes(machines[host]) ? after : before)[host].push(channel);
  }
  return machines.flatMap((machine, at) => {
    const peer = (channel: ChannelId): number => spans[channel].find((user) => user !== at) ?? at;
    const reads = (channel: ChannelId): number => Number(channels[channel].readers.includes(machine));
    const placed = (list: ChannelId[]): Occupant[] =>
      list
        .sort((a, b) => peer(a) - peer(b) || reads(b) - reads(a) || byName(channels[a].name, channels[b].name))
        .map((channel) => ({ channel }));
    return [...placed(before[at]), { machine }, ...placed(after[at])];
  });
}

/** How many pairs of machines talk across a cut of an order, on average. */
export function widthOf(system: System, order: MachineId[], meter: Meter): number {
  return lengthOf(order, linksOf(system, true, meter)) / (2 * order.length);
}

/** Shorter names first, so that n2 comes before n10. */
function byName(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : Number(a > b));
}

/** For each machine, those that it sends to and, with `both`, those that it hears from. */
function linksOf({ machines, channels }: System, both: boolean, meter: Meter): MachineId[][] {
  const links = machines.map(() => new Set<MachineId>());
  for (const { writers, readers } of channels) {
    meter.spend(WORK.weighOrder(writers.length * readers.length));
    for (const writer of writers) {
      for (const reader of readers.filter((other) => other !== writer)) {
        links[writer].add(reader);
        if (both) links[reader].add(writer);
      }
    }
  }
  return links.map((set) => [...set]);
}

function depthFirst(roots: MachineId[], links: MachineId[][]): MachineId[] {
  const order = new Set<MachineId>();
  for (const stack = roots.toReversed(); stack.length > 0;) {
    const machine = stack.pop()!;
    if (order.has(machine)) continue;
    order.add(machine);
    for (const next of links[machine].toReversed()) stack.push(next);
  }
  return [...order];
}

function breadthFirst(roots: MachineId[], links: MachineId[][]): MachineId[] {
  const order = new Set<MachineId>();
  for (const root of roots) {
    if (order.has(root)) continue;
    const reached = new Set([root]);
    for (const machine of reached) for (const next of links[machine]) reached.add(next);
    for (const machine of reached) order.add(machine);
  }
  return [...order];
}

/** The sum of the distances between machines that talk. */
function lengthOf(order: MachineId[], peers: MachineId[][]): number {
  const position: number[] = [];
  order.forEach((machine, at) => (position[machine] = at));
  let total = 0;
  order.forEach((machine, at) => peers[machine].forEach((peer) => (total += Math.abs(position[peer] - at))));
  return total;
}
