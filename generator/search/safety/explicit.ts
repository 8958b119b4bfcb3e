// Safety goals, by explicit-state search.
import { entriesFrom } from '../../invariant/from-states.js';
import { Store } from '../../sets/store.js';
import type { Invariant } from '../../invariant/invariant.js';
import { Priorities } from '../../invariant/priorities.js';
import { initialStates } from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import { type Engine, openViolations, type Problem } from '../engine.js';
import type { Task } from '../schedule/scheduler.js';
import { Frontier } from './frontier.js';
import { StateSpace } from '../../semantics/state-space.js';

/** Enumerates global states. Finds violating runs and, if the states run out, an invariant. */
export const explicit: Engine = { prioritises: true, resumes: true, search: explicitSearch };

function* explicitSearch(problem: Problem, meter: Meter): Task<Invariant | undefined> {
  const { projection, policy, reach, isOpen } = problem;
  const store = new Store(meter);
  let sought = openViolations(problem, store);
  if (sought.length === 0) return undefined;
  const priorities = policy && new Priorities(projection, sought, policy, meter);
  const everyone = [...projection.machines.keys()];
  const space = new StateSpace(projection, meter);
  const frontier = new Frontier(meter);
  meter.spend(WORK.startEnumeration(space.vector.length));

  const visit = (state: number, fresh: boolean, _step: unknown, length: number): void => {
    if (!fresh) return;
    frontier.push(state, Math.max(frontier.bound, length, 1));
    meter.spend(WORK.queueState + WORK.testState(sought.length));
    for (const violations of sought) {
      if (!violations.holds(space.vector, space.head, space.word)) continue;
      meter.tick(sought.length + space.vector.length);
      problem.violated(violations.goal, space.pathTo(state));
      sought = sought.filter((other) => other !== violations);
    }
  };

  for (const states of initialStates(projection)) {
    visit(space.addInitial(states), true, undefined, 0);
    meter.spend(WORK.addInitialState(space.vector.length));
    if (meter.due()) yield;
  }
  for (let state = frontier.pop(); state >= 0 && sought.length > 0; state = frontier.pop()) {
    space.load(state);
    space.expand(state, priorities ? priorities.choose(space.vector, space.head).active : everyone, visit);
    if (!meter.due()) continue;
    if (reach) Object.assign(reach, { states: space.size, bound: frontier.bound });
    yield;
    sought = sought.filter(({ goal }) => isOpen(goal));
  }
  const goals = sought.map(({ goal }) => goal).filter(isOpen);
  return goals.length > 0 ? { projection, store, entries: entriesFrom(space, store), goals, priorities } : undefined;
}
