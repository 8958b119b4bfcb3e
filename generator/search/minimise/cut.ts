// Removes the needless steps of a run, in the manner of delta debugging.
import type { Transition } from '../../semantics/projection.js';
import { type Path, Simulation } from '../../semantics/run.js';
import type { Move, StateId, System } from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import { groupBy } from '../../support/group-by.js';
import type { Task } from '../schedule/scheduler.js';

/**
 * Cuts from a path the steps that its end does not need, each time with the later steps that are then not possible.
 * `accepts` is shown each shorter path with its end, and says whether it will do. Large cuts are tried first, since the
 * caller may stop at any point. If it does not, no single step of the result can be cut.
 */
export function* cut(
  system: System,
  path: Path,
  meter: Meter,
  accepts: (path: Path, end: Simulation) => Task<boolean>,
): Task<Path> {
  const { start } = path;
  let { steps } = path;
  function* tryWithout(dropped: (step: Transition, at: number) => boolean, adapting = false): Task {
    const end = new Simulation(system, start);
    const kept: Transition[] = [];
    for (const [at, original] of steps.entries()) {
      const step = adapting ? adapted(system, original, end.states) : original;
      if (dropped(original, at) || !end.allows(step)) continue;
      end.apply(step);
      kept.push(step);
    }
    meter.spend(WORK.replayStep * (steps.length + system.channels.length));
    if (kept.length < steps.length && (yield* accepts({ start, steps: kept }, end))) steps = kept;
    if (meter.due()) yield;
  }
  function* tryWithoutStretch(to: number, size: number): Task {
    if (to <= steps.length) yield* tryWithout((_, at) => at >= to - size && at < to);
  }

  // A short start is the cheapest to judge, and often all that a long random run needed.
  for (let kept = 1; 2 * kept < steps.length; kept *= 2) yield* tryWithout((_, at) => at >= kept);
  for (let length = Infinity; steps.length < length;) {
    length = steps.length;
    for (const size of sizesUpTo(length)) yield* tryWithoutStretch(steps.length, size);
    for (const machine of new Set(steps.map(({ move }) => move.machine)))
      yield* tryWithout(({ move }) => move.machine === machine);
    for (const repeated of repeatedMoves(steps)) yield* tryWithout(({ move }) => move === repeated);
    for (const size of sizesUpTo(steps.length / 2 + 1))
      for (let to = steps.length; to > 0; to -= size) yield* tryWithoutStretch(to, size);
    for (let index = steps.length - 1; index >= 0; index--) yield* tryWithout((_, at) => at === index, true);
  }
  return { start, steps };
}

/** The step with the same action from other states, if there is one. A machine that counts needs it once a step is cut. */
function adapted({ machines }: System, step: Transition, states: StateId[]): Transition {
  function alike(move: Move): Move {
    const { machine, from, kind, channel, message } = move;
    const same = (other: Move): boolean =>
      other.kind === kind && other.channel === channel && other.message === message;
    return from === states[machine] ? move : (machines[machine].moves[states[machine]].find(same) ?? move);
  }
  return { move: alike(step.move), lost: step.lost, partner: step.partner && alike(step.partner) };
}

/** The powers of two, largest first. */
function* sizesUpTo(limit: number): Generator<number> {
  for (let size = 2 ** Math.floor(Math.log2(limit)); size >= 1; size /= 2) yield size;
}

/** The moves that several steps make, the most frequent first. */
function repeatedMoves(steps: Transition[]): Move[] {
  const groups = [...groupBy(steps, ({ move }) => move)].filter(([, own]) => own.length > 1);
  return groups.sort(([, a], [, b]) => b.length - a.length).map(([move]) => move);
}
