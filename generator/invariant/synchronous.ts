import type { Goal } from '../model/goal.js';
import type { Meter } from '../support/budget.js';
import type { System } from '../model/system.js';
import type { Expression } from '../../shared/expression.js';

/** Whether Thm 8.5 lets these channels be synchronous together: each is the only way from its writer to its reader. */
export function maySynchronise({ machines, channels }: System, chosen: number[], meter: Meter): boolean {
  const together = new Set(chosen);
  return chosen.every((avoided) => {
    const { writers, readers } = channels[avoided];
    if (writers.length !== 1 || readers.length !== 1) return false;
    meter.spend(10 * (channels.length + machines.length));
    const influences = machines.map((): number[][] => []);
    channels.forEach((channel, index) => {
      if (index === avoided) return;
      for (const writer of channel.writers) influences[writer].push(channel.writers, channel.readers);
      for (const reader of channel.readers)
        influences[reader].push(channel.readers, together.has(index) ? channel.writers : []);
    });
    const reached = new Set(writers);
    for (const machine of reached) for (const other of influences[machine].flat()) reached.add(other);
    return !reached.has(readers[0]);
  });
}

function onlyEmpty(expression: Expression): boolean {
  if ('items' in expression) return expression.items.every(onlyEmpty);
  return 'item' in expression && onlyEmpty(expression.item);
}

/** The channels that are empty in every violation of a goal. */
export function emptyChannels(system: System, goal: Goal): number[] {
  if (goal.kind === 'deadlock') return [...system.channels.keys()];
  return [...goal.expressions]
    .flatMap(([channel, expression]) => (onlyEmpty(expression) ? [channel] : []))
    .sort((a, b) => a - b);
}

/** A few largest sets of synchronous channels among the candidates. On a ring, the first keeps the first channel. */
export function synchronousChoices(system: System, candidates: number[], meter: Meter): number[][] {
  const usable = candidates.filter((channel) => maySynchronise(system, [channel], meter));
  const choices = new Map<string, number[]>();
  for (let kept = 0; kept < Math.min(usable.length, 4); kept++) {
    const chosen: number[] = [];
    for (const channel of [...usable.slice(kept + 1), ...usable.slice(0, kept + 1)]) {
      if (maySynchronise(system, [channel, ...chosen], meter)) chosen.push(channel);
    }
    choices.set(chosen.sort((a, b) => a - b).join(), chosen);
  }
  return [...choices.values()];
}
