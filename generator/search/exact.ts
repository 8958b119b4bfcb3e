import { Store } from '../automata/store.js';
import type { Meter } from '../core/meter.js';
import { initialStates } from '../core/system.js';
import { Target } from '../core/target.js';
import { Frontier } from './frontier.js';
import { Priorities } from './priorities.js';
import type { Invariant, Problem } from './problem.js';
import type { Task } from './race.js';
import { StateSpace } from './state-space.js';

/** How far an exact search has come. */
export interface Reach {
  states: number;
  bound: number;
}

/** Enumerates global states. Finds violating runs and, if the states run out, an invariant. */
export function* exactSearch(problem: Problem, meter: Meter, reach?: Reach): Task<Invariant | undefined> {
  const { view, policy, isOpen } = problem;
  const store = new Store(meter);
  let targets = problem.goals.filter(isOpen).map((goal) => new Target(goal, view, store));
  if (targets.length === 0) return undefined;
  const priorities = policy && new Priorities(view, targets, policy, meter);
  const everyone = [...view.machines.keys()];
  const space = new StateSpace(view, meter);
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

  for (const states of initialStates(view)) {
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
  return goals.length > 0 ? { view, store, entries: space.entries(store), goals, priorities } : undefined;
}
