// Safety goals, by random simulation. It can refute a goal but never prove one.
import { Store } from '../../sets/store.js';
import { Violations } from '../../invariant/violations.js';
import { effectOf, type Projection, type Transition } from '../../semantics/projection.js';
import { type Path, Simulation } from '../../semantics/run.js';
import { keyOf } from '../../semantics/step.js';
import { RECEIVE, SEND } from '../../semantics/system.js';
import { chooseByWeight, meteredEnabled, walk } from '../../semantics/walk.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import { mix } from '../../support/int-table.js';
import type { Engine, Problem } from '../engine.js';
import type { Task } from '../schedule/scheduler.js';

/**
 * Looks for violations too deep for a breadth-first search, along seeded random runs. Each run has its own length,
 * its own favourite machines and its own eagerness to receive and to lose.
 */
export const randomWalk: Engine = { prioritises: false, resumes: false, search: randomWalks };

function* randomWalks({ projection, goals, isOpen, violated }: Problem, meter: Meter): Task<undefined> {
  const store = new Store(meter);
  let sought = goals.map((goal) => new Violations(goal, projection, store));
  const stepsAt = meteredEnabled(projection, meter);
  let counter = 0;
  const below = (limit: number): number => (mix(mix(++counter, 0x5bd1e995), counter) >>> 1) % limit;

  for (let round = 1; sought.length > 0; round++) {
    const start = projection.machines.map(({ initial }) => initial[below(initial.length)]);
    const favour = projection.machines.map(() => (round % 2 === 0 ? 1 : 1 << below(5)));
    const [receiving, keeping] = [1 << below(6), 1 << below(5)];
    // Mostly short runs, and every so often one twice as long as any before.
    const length = Math.min(2 ** 15, 64 * (round & -round)) + 8 * projection.machines.length;
    const simulation = new Simulation(projection, start);
    const steps: Transition[] = [];
    meter.tick(projection.channels.length);

    const weightOf = (step: Transition): number =>
      favour[step.move.machine] * (step.lost ? 1 : keeping) * (effectOf(step) === RECEIVE ? receiving : 1);
    for (const chosen of walk(simulation, stepsAt, (options) => chooseByWeight(options, weightOf, below))) {
      steps.push(chosen);
      const queued = chosen.move.kind === SEND ? simulation.word(chosen.move.channel).length : 0;
      meter.spend(WORK.walkStep(sought.length, queued));
      for (const violations of sought) {
        if (!violations.holdsIn(simulation)) continue;
        violated(violations.goal, withoutLoops(projection, { start, steps }, meter));
        sought = sought.filter((other) => other !== violations);
      }
      if (meter.due()) {
        yield;
        sought = sought.filter(({ goal }) => isOpen(goal));
      }
      if (steps.length >= length || sought.length === 0) break;
    }
    meter.spend(WORK.endWalk);
    if (steps.length === 0 && projection.machines.every(({ initial }) => initial.length === 1)) break;
    if (meter.due()) yield;
  }
  return undefined;
}

/** Cuts out every stretch of a run that comes back to the global state where it began. */
function withoutLoops(projection: Projection, { start, steps }: Path, meter: Meter): Path {
  const simulation = new Simulation(projection, start);
  const keys = [keyOf(simulation)];
  const positions = new Map([[keys[0], 0]]);
  const kept: Transition[] = [];
  for (const step of steps) {
    simulation.apply(step);
    const key = keyOf(simulation);
    meter.spend(WORK.rememberState(key.length));
    const position = positions.get(key);
    if (position === undefined) {
      positions.set(key, kept.push(step));
      keys.push(key);
    } else {
      for (const dropped of keys.splice(position + 1)) positions.delete(dropped);
      kept.length = position;
    }
  }
  return { start, steps: kept };
}
