// Safety goals, by random simulation. It can refute a goal but never prove one.
import { Store } from '../../sets/store.js';
import { effectOf } from '../../semantics/projection.js';
import { RECEIVE, SEND } from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import { type Engine, openViolations, type Problem } from '../engine.js';
import type { Task } from '../schedule/scheduler.js';
import { SAFETY_WALKS } from '../schedule/tuning.js';
import { Walker, type Weights } from '../walker.js';

/** Looks for violations too deep for a breadth-first search. Each walk has its own length and its own weights. */
export const randomWalk: Engine = { prioritises: false, resumes: false, search: randomWalks };

function* randomWalks(problem: Problem, meter: Meter): Task<undefined> {
  const { projection, isOpen, violated } = problem;
  const walker = new Walker(projection, meter);
  let sought = openViolations(problem, new Store(meter));

  /** Reports the violations in the walk's last state, and says whether no goal is left. */
  function inspect(): boolean {
    const { start, steps, simulation } = walker;
    const move = steps.at(-1)?.move;
    const queued = move?.kind === SEND ? simulation.word(move.channel).length : 0;
    meter.spend(WORK.walkStep(sought.length, queued));
    for (const violations of sought) {
      if (!violations.holdsIn(simulation)) continue;
      violated(violations.goal, { start, steps: steps.slice() });
      sought = sought.filter((other) => other !== violations);
    }
    return sought.length === 0;
  }

  for (let walk = 1; sought.length > 0; walk++) {
    // Mostly short walks, and every so often one twice as long as any before.
    const effort = walk & -walk;
    const { shortest, longest, stepsPerMachine } = SAFETY_WALKS;
    const length = Math.min(longest, shortest * effort) + stepsPerMachine * projection.machines.length;
    walker.restart();
    yield* walker.stretch(length, drawWeights(walker, walk % 2 === 1), inspect);
    if (walker.steps.length === 0 && projection.machines.every(({ initial }) => initial.length === 1)) break;
    if (meter.due()) yield;
    sought = sought.filter(({ goal }) => isOpen(goal));
  }
  return undefined;
}

/** Draws how eager a walk is to receive and to keep its messages and, if it is `uneven`, how fast each machine is. */
function drawWeights(walker: Walker, uneven: boolean): Weights {
  const draw = (choices: number[]): number => choices[walker.below(choices.length)];
  const speeds = walker.projection.machines.map(() => (uneven ? draw(SAFETY_WALKS.speeds) : 1));
  const receiving = draw(SAFETY_WALKS.receiving);
  const keeping = draw(SAFETY_WALKS.keeping);
  return (step) => speeds[step.move.machine] * (step.lost ? 1 : keeping) * (effectOf(step) === RECEIVE ? receiving : 1);
}
