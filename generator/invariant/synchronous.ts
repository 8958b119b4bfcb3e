// Which channels Thm 8.5 allows to be synchronous.
import type { Expression } from '../../shared/expression.js';
import { type Goal, isDrained } from '../semantics/goal.js';
import type { ChannelId, MachineId, System } from '../semantics/system.js';
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';

/** Whether Thm 8.5 lets these channels be synchronous together: each is the only path from its writer to its reader. */
export function maySynchronise({ machines, channels }: System, chosen: ChannelId[], meter: Meter): boolean {
  if (chosen.length > 0 && channels.some(({ capacity }) => capacity < Infinity)) return false;
  const together = new Set(chosen);
  return chosen.every((avoided) => {
    const { writers, readers } = channels[avoided];
    if (writers.length !== 1 || readers.length !== 1) return false;
    meter.spend(WORK.traceInfluence(machines.length, channels.length));
    const influences = machines.map((): MachineId[][] => []);
    channels.forEach((channel, index) => {
      if (index === avoided) return;
      for (const writer of channel.writers) influences[writer].push(channel.writers, channel.readers);
      for (const reader of channel.readers)
        influences[reader].push(channel.readers, together.has(index) ? channel.writers : []);
    });
    const reached = new Set(writers);
    // A shared channel's list of users comes up once for each of them, and is read only the first time.
    const read = new Set<MachineId[]>();
    for (const machine of reached) {
      for (const others of influences[machine]) {
        if (!read.has(others)) for (const other of others) reached.add(other);
        read.add(others);
      }
    }
    return !reached.has(readers[0]);
  });
}

function onlyEmpty(expression: Expression): boolean {
  if ('items' in expression) return expression.items.every(onlyEmpty);
  return 'item' in expression && onlyEmpty(expression.item);
}

/** The channels that are empty in every violation of a goal. */
export function emptyChannels(system: System, goal: Goal): ChannelId[] {
  if (isDrained(goal)) return [...system.channels.keys()];
  return [...goal.expressions]
    .flatMap(([channel, expression]) => (onlyEmpty(expression) ? [channel] : []))
    .sort((a, b) => a - b);
}

const MOST_CHOICES = 4;

/** A few largest sets of synchronous channels among the candidates. On a ring, the first keeps the first channel. */
export function synchronousChoices(system: System, candidates: ChannelId[], meter: Meter): ChannelId[][] {
  const usable = candidates.filter((channel) => maySynchronise(system, [channel], meter));
  const choices = new Map<string, number[]>();
  for (let kept = 0; kept < Math.min(usable.length, MOST_CHOICES); kept++) {
    const chosen: ChannelId[] = [];
    for (const channel of [...usable.slice(kept + 1), ...usable.slice(0, kept + 1)]) {
      if (maySynchronise(system, [channel, ...chosen], meter)) chosen.push(channel);
    }
    choices.set(chosen.sort((a, b) => a - b).join(), chosen);
  }
  return [...choices.values()];
}
