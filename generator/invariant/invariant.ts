// The tables and ranks that searches find, before they are named for a certificate.
import type { ContentSet, Store } from '../sets/store.js';
import type { Goal } from '../semantics/goal.js';
import { effectOf, type Projection, type Transition } from '../semantics/projection.js';
import { INTERNAL, SEND, type StateId } from '../semantics/system.js';
import type { Priorities } from './priorities.js';

export interface Entry {
  states: StateId[];
  set: ContentSet;
}

/** A consistent table that excludes the violations of `goals`. */
export interface Invariant {
  projection: Projection;
  store: Store;
  entries: Entry[];
  goals: Goal[];
  priorities?: Priorities;
  /** Ranks for those of the goals that are live. */
  stages?: Stage[];
}

/** A consistent table, whatever it may prove. */
export type Table = Omit<Invariant, 'goals' | 'stages'>;

/** Contents from which `step` lowers the rank, which is `offset` plus the weights of their messages. */
export interface Piece extends Entry {
  offset: number;
  step: Transition;
}

/** Ranks that lead from the whole table, or from the exits of an earlier stage, to exits in the targets of `goals`. */
export interface Stage {
  after?: number;
  /** By channel and message. */
  weights?: number[][];
  /** Each lies within one alternative of each target. */
  exits: Entry[];
  pieces: Piece[];
  goals: Goal[];
}

/** How much a step adds to the weight of the contents. */
export function weightChange(weights: Stage['weights'], step: Transition): number {
  const effect = effectOf(step);
  if (!weights || effect === INTERNAL) return 0;
  return (effect === SEND ? 1 : -1) * weights[step.move.channel][step.move.message];
}
