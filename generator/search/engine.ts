// The interface between a search for safety and those who run it.
import type { Store } from '../sets/store.js';
import type { Entry, Invariant } from '../invariant/invariant.js';
import type { Policy } from '../invariant/priorities.js';
import { Violations } from '../invariant/violations.js';
import type { Goal } from '../semantics/goal.js';
import type { Projection } from '../semantics/projection.js';
import type { Path } from '../semantics/run.js';
import type { Meter } from '../support/budget.js';
import type { Task } from './schedule/scheduler.js';

/** A search of one projection, with what it can do. Those who run it go by these fields alone. */
export interface Engine {
  /** Whether it can follow a policy of priorities. */
  prioritises: boolean;
  /** Whether it can end with some goals settled and the others still worth another run. */
  resumes: boolean;
  /** Reports the violations that it meets, and may end with an invariant that excludes the rest. */
  search(problem: Problem, meter: Meter): Task<Invariant | undefined>;
}

/** How far an enumeration has come. */
export interface Reach {
  states: number;
  bound: number;
}

/** What an engine is asked to do. */
export interface Problem {
  projection: Projection;
  /** With a policy, these must be one goal, or blocking goals with the same pivot. */
  goals: Goal[];
  policy?: Policy;
  /** Entries to start from, for an engine that can use them. */
  seeds?: (store: Store) => Entry[];
  /** Kept up to date by an engine that counts global states. */
  reach?: Reach;
  /** False once a goal has been settled, here or elsewhere. */
  isOpen: (goal: Goal) => boolean;
  /** Called with a run of the projection that ends in a violation. */
  violated: (goal: Goal, path: Path) => void;
}

/** The violations of the goals that are still open. */
export function openViolations({ projection, goals, isOpen }: Problem, store: Store): Violations[] {
  return goals.filter(isOpen).map((goal) => new Violations(goal, projection, store));
}
