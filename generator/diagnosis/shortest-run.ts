// A brief search from the end of a run. It may miss what it seeks, but every run that it finds is a real one.
import type { Step } from '../../shared/documents.js';
import { explore, type ExploreOptions, stepsThrough } from '../semantics/explore.js';
import { effectOf, type Projection, type Transition } from '../semantics/projection.js';
import type { Configuration } from '../semantics/step.js';
import { SEND } from '../semantics/system.js';
import { inNames, type NamedState, writtenSize } from './named-state.js';
import { lossesFirst, movesOf } from './steps.js';

/** Whether a search ends with the step that makes these moves, and leads to `next`. */
export type StepTest = (moves: Step[], next: NamedState) => boolean;

/** The characters that the global states of one search may take in all. */
const MOST_SEARCHED = 2_000_000;

/** The fewest steps that end with one that is sought. */
export function shortestRun(
  system: Projection,
  start: Configuration,
  isSought: StepTest,
  after?: ExploreOptions['after'],
): Transition[] | undefined {
  const stepsAt = (now: Configuration): Transition[] => lossesFirst(system, now).filter((step) => !floods(now, step));
  let room = MOST_SEARCHED;
  for (const edge of explore(system, start, { stepsAt, after })) {
    const next = inNames(system, edge.to.configuration);
    if (isSought(movesOf(edge.step), next)) return stepsThrough(edge);
    room -= writtenSize(next);
    if (room < 0) return undefined;
  }
  return undefined;
}

/** A heartbeat or a retry would fill the search with ever longer channels, so it waits until its last copy is gone. */
function floods({ content }: Configuration, step: Transition): boolean {
  const { from, to, channel, message } = step.move;
  return effectOf(step) === SEND && from === to && content[channel].includes(message);
}
