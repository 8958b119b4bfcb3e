import type { Transition } from '../model/projection.js';
import { type Path, Simulation } from '../model/run.js';
import type { System } from '../model/system.js';
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';
import type { Task } from './scheduler.js';

/**
 * Cuts from a path the steps that its end does not need: all those of one machine, or one step, together with the later
 * steps that are then not possible. `accepts` is shown each shorter path with its end, and says whether it will do.
 */
export function* cut(
  system: System,
  path: Path,
  meter: Meter,
  accepts: (path: Path, end: Simulation) => Task<boolean>,
): Task<undefined> {
  const { start } = path;
  let { steps } = path;
  function* tryWithout(dropped: (step: Transition, at: number) => boolean): Task {
    const end = new Simulation(system, start);
    const kept: Transition[] = [];
    for (const [at, step] of steps.entries()) {
      if (dropped(step, at) || !end.allows(step)) continue;
      end.apply(step);
      kept.push(step);
    }
    meter.spend(WORK.replayStep * (steps.length + system.channels.length));
    if (kept.length < steps.length && (yield* accepts({ start, steps: kept }, end))) steps = kept;
    if (meter.due()) yield;
  }

  for (let length = Infinity; steps.length < length;) {
    length = steps.length;
    for (let tail = 2 ** Math.floor(Math.log2(length)); tail >= 1; tail /= 2) {
      const from = steps.length - tail;
      if (from >= 0) yield* tryWithout((_, at) => at >= from);
    }
    for (const machine of new Set(steps.map(({ move }) => move.machine)))
      yield* tryWithout(({ move }) => move.machine === machine);
    for (let index = steps.length - 1; index >= 0; index--) yield* tryWithout((_, at) => at === index);
  }
  return undefined;
}
