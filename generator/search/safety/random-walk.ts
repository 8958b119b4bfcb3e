import { Store } from '../../sets/store.js';
import { Violations } from '../../invariant/violations.js';
import { effectOf, type Projection, type Transition, transitionsFrom } from '../../semantics/projection.js';
import { type Path, Simulation } from '../../semantics/run.js';
import { RECEIVE, SEND } from '../../semantics/system.js';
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
  const cache = projection.machines.map((): Transition[][] => []);
  let counter = 0;
  const below = (limit: number): number => (mix(mix(++counter, 0x5bd1e995), counter) >>> 1) % limit;

  for (let walk = 1; sought.length > 0; walk++) {
    const start = projection.machines.map(({ initial }) => initial[below(initial.length)]);
    const favour = projection.machines.map(() => (walk % 2 === 0 ? 1 : 1 << below(5)));
    const [receiving, keeping] = [1 << below(6), 1 << below(5)];
    // Mostly short runs, and every so often one twice as long as any before.
    const length = Math.min(2 ** 15, 64 * (walk & -walk)) + 8 * projection.machines.length;
    const simulation = new Simulation(projection, start);
    const steps: Transition[] = [];
    meter.tick(projection.channels.length);

    while (steps.length < length && sought.length > 0) {
      let total = 0;
      let chosen: Transition | undefined;
      for (let machine = 0; machine < start.length; machine++) {
        const options = (cache[machine][simulation.states[machine]] ??= transitionsFrom(
          projection,
          machine,
          simulation.states[machine],
        ));
        meter.spend(WORK.weighMoves(options.length));
        for (const step of options) {
          if (!simulation.allows(step)) continue;
          const weight = favour[machine] * (step.lost ? 1 : keeping) * (effectOf(step) === RECEIVE ? receiving : 1);
          total += weight;
          if (below(total) < weight) chosen = step;
        }
      }
      if (!chosen) break;
      simulation.apply(chosen);
      steps.push(chosen);
      const queued = chosen.move.kind === SEND ? simulation.word(chosen.move.channel).length : 0;
      meter.spend(WORK.walkStep(sought.length, queued));
      for (const violations of sought) {
        if (!violations.holdsIn(simulation)) continue;
        violated(violations.goal, withoutLoops(projection, { start, steps }, meter));
        sought = sought.filter((other) => other !== violations);
      }
      if (!meter.due()) continue;
      yield;
      sought = sought.filter(({ goal }) => isOpen(goal));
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
  const keyNow = (): string => `${simulation.states.join()} ${simulation.content.join(' ')}`;
  const keys = [keyNow()];
  const positions = new Map([[keys[0], 0]]);
  const kept: Transition[] = [];
  for (const step of steps) {
    simulation.apply(step);
    const key = keyNow();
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
