import type { Store } from '../automata/store.js';
import type { Goal } from '../core/goal.js';
import type { Path } from '../core/run.js';
import type { View } from '../core/view.js';
import type { Policy, Priorities } from './priorities.js';

/** What an engine is asked to do. */
export interface Problem {
  view: View;
  /** With a policy, these must be one goal, or blocking goals with the same pivot. */
  goals: Goal[];
  policy?: Policy;
  /** False once a goal has been settled, here or elsewhere. */
  isOpen: (goal: Goal) => boolean;
  /** Called with a run of the view that ends in a violation. */
  violated: (goal: Goal, path: Path) => void;
}

export interface Entry {
  states: number[];
  set: number;
}

/** A consistent table that excludes the violations of `goals`. */
export interface Invariant {
  view: View;
  store: Store;
  entries: Entry[];
  goals: Goal[];
  priorities?: Priorities;
}
