import { Store } from '../../automata/store.js';
import type { Meter } from '../../support/budget.js';
import { initialStates } from '../../model/system.js';
import { Violations } from '../../invariant/violations.js';
import { Frontier } from './frontier.js';
import { Priorities } from '../../invariant/priorities.js';
import type { Problem } from '../problem.js';
import type { Invariant } from '../../invariant/invariant.js';
import type { Task } from '../scheduler.js';
import { StateSpace } from './state-space.js';

/** How far an exact search has come. */
export interface Reach {
  states: number;
  bound: number;
}

/** Enumerates global states. Finds violating runs and, if the states run out, an invariant. */
export function* exactSearch(problem: Problem, meter: Meter, reach?: Reach): Task<Invariant | undefined> {
  const { projection, policy, isOpen } = problem;
  const store = new Store(meter);
  let targets = problem.goals.filter(isOpen).map((goal) => new Violations(goal, projection, store));
  if (targets.length === 0) return undefined;
  const priorities = policy && new Priorities(projection, targets, policy, meter);
  const everyone = [...projection.machines.keys()];
  const space = new StateSpace(projection, meter);
  const frontier = new Frontier(meter);
  meter.spend(200 + 4 * space.vector.length);

  const visit = (state: number, fresh: boolean, _step: unknown, length: number): void => {
    if (!fresh) return;
    frontier.push(state, Math.max(frontier.bound, length, 1));
    meter.spend(4 + 2 * targets.length);
    for (const target of targets) {
      if (!target.holds(space.vector, space.head, space.word)) continue;
      problem.violated(target.goal, space.pathTo(state));
      targets = targets.filter((other) => other !== target);
    }
  };

  for (const states of initialStates(projection)) {
    visit(space.addInitial(states), true, undefined, 0);
    meter.spend(20 + space.vector.length);
    if (meter.due()) yield;
  }
  for (let state = frontier.pop(); state >= 0 && targets.length > 0; state = frontier.pop()) {
    space.load(state);
    space.expand(state, priorities ? priorities.choose(space.vector, space.head).active : everyone, visit);
    if (!meter.due()) continue;
    if (reach) Object.assign(reach, { states: space.size, bound: frontier.bound });
    yield;
    targets = targets.filter(({ goal }) => isOpen(goal));
  }
  const goals = targets.map(({ goal }) => goal).filter(isOpen);
  return goals.length > 0 ? { projection, store, entries: space.entries(store), goals, priorities } : undefined;
}
