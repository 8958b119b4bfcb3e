// One run, in which the caller chooses each step.
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';
import { type Projection, type Transition, transitionsFrom } from './projection.js';
import { applyInPlace, type Configuration, isEnabled } from './step.js';

/**
 * Changes a configuration in place, for as long as `choose` picks one of the steps that `stepsAt` offers. Each step is
 * yielded once it is taken.
 */
export function* walk(
  configuration: Configuration,
  stepsAt: (configuration: Configuration) => Transition[],
  choose: (steps: Transition[]) => Transition | undefined,
): Generator<Transition> {
  for (;;) {
    const step = choose(stepsAt(configuration));
    if (!step) return;
    applyInPlace(configuration, step);
    yield step;
  }
}

/** `enabled` for long walks: it remembers the steps that leave each state of a machine, and charges its work. */
export function meteredEnabled(projection: Projection, meter: Meter): (configuration: Configuration) => Transition[] {
  const leaving = projection.machines.map((): Transition[][] => []);
  return (configuration) => {
    const steps: Transition[] = [];
    for (let machine = 0; machine < leaving.length; machine++) {
      const state = configuration.states[machine];
      leaving[machine][state] ??= transitionsFrom(projection, machine, state);
      meter.spend(WORK.weighMoves(leaving[machine][state].length));
      for (const step of leaving[machine][state]) if (isEnabled(projection, configuration, step)) steps.push(step);
    }
    return steps;
  };
}

/** Picks a step with a chance in proportion to its weight. `draw` gives a random number from 0 to below its limit. */
export function chooseByWeight(
  steps: Transition[],
  weightOf: (step: Transition) => number,
  draw: (limit: number) => number,
): Transition | undefined {
  let total = 0;
  let chosen: Transition | undefined;
  for (const step of steps) {
    const weight = weightOf(step);
    total += weight;
    if (draw(total) < weight) chosen = step;
  }
  return chosen;
}
