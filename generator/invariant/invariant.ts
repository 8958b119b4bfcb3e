import type { ContentSet, Store } from '../automata/store.js';
import type { Goal } from '../model/goal.js';
import type { Projection } from '../model/projection.js';
import type { StateId } from '../model/system.js';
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
}
