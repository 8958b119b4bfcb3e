import type { Run } from '../../shared/documents.js';
import { Store } from '../automata/store.js';
import type { Goal } from '../model/goal.js';
import type { Budget, Meter } from '../support/budget.js';
import { runOf } from '../model/run.js';
import { initialStates, type System } from '../model/system.js';
import { Violations } from '../invariant/violations.js';
import { wholeProjection } from '../model/projection.js';
import { Priorities } from '../invariant/priorities.js';
import { complete, contained, race, type Task, whilst } from './scheduler.js';
import { StateSpace } from './engines/state-space.js';

/**
 * Looks for a shorter violating run, breadth first, for a fixed amount of work. Priorities only reorder runs, so a
 * search of each goal under them also finds a shortest one.
 */
export function shorten(system: System, goals: Goal[], run: Run, clock: Budget, budget: number): Run {
  const projection = wholeProjection(system);
  let best = run;

  function* breadthFirst(group: Goal[], meter: Meter): Task<true> {
    const store = new Store(meter);
    const targets = group.map((goal) => new Violations(goal, projection, store));
    const priorities = targets.length === 1 && new Priorities(projection, targets, 'drain', meter);
    const everyone = [...projection.machines.keys()];
    const space = new StateSpace(projection, meter);
    let depth = 0;
    const visit = (state: number, fresh: boolean): void => {
      if (!fresh || depth >= best.steps.length) return;
      meter.spend(2 * targets.length);
      const violating = targets.some((target) => target.holds(space.vector, space.head, space.word));
      if (violating) best = runOf(system, run.claim, space.pathTo(state));
    };
    for (const states of initialStates(projection)) {
      visit(space.addInitial(states), true);
      meter.spend(20 + states.length);
      if (meter.due()) yield;
    }
    for (let state = 0; state < space.size && ++depth < best.steps.length;) {
      for (const end = space.size; state < end && depth < best.steps.length; state++) {
        space.load(state);
        space.expand(state, priorities ? priorities.choose(space.vector, space.head).active : everyone, visit);
        if (meter.due()) yield;
      }
    }
    return true;
  }

  function* eachGoal(): Task<true> {
    const strands = goals.map((goal) => ({
      weight: 1,
      task: discard(contained(clock, (meter) => breadthFirst([goal], meter))),
    }));
    yield* race(clock, strands);
    return true;
  }

  const strands = [{ weight: 1, task: eachGoal() as Task<true | undefined> }];
  if (goals.length > 1) strands.push({ weight: 1, task: contained(clock, (meter) => breadthFirst(goals, meter)) });
  const limit = clock.work + budget;
  complete(whilst(() => clock.work < limit, race(clock, strands)));
  return best;
}

function* discard(task: Task<unknown>): Task<undefined> {
  yield* task;
  return undefined;
}
