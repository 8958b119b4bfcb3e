import type { Goal } from '../model/goal.js';
import type { Path } from '../model/run.js';
import type { Projection } from '../model/projection.js';
import type { Policy } from '../invariant/priorities.js';

/** What an engine is asked to do. */
export interface Problem {
  projection: Projection;
  /** With a policy, these must be one goal, or blocking goals with the same pivot. */
  goals: Goal[];
  policy?: Policy;
  /** False once a goal has been settled, here or elsewhere. */
  isOpen: (goal: Goal) => boolean;
  /** Called with a run of the projection that ends in a violation. */
  violated: (goal: Goal, path: Path) => void;
}
