// A breadth-first search of plain configurations. It suits small searches; `StateSpace` holds millions of states.
import type { Projection, Transition } from './projection.js';
import { apply, type Configuration, enabled, keyOf } from './step.js';

/** A configuration that a search has reached. */
export interface Visit {
  /** Visits are numbered from 0, in the order in which they are found. */
  id: number;
  configuration: Configuration;
  /** The edge by which it was first reached, unless the search started there. */
  entry?: Edge;
}

export interface Edge {
  from: Visit;
  step: Transition;
  to: Visit;
}

export interface ExploreOptions {
  /** The steps to follow from a configuration, in order. The default is all that are enabled. */
  stepsAt?: (configuration: Configuration) => Transition[];
  /** Where a step leads. The default is `apply`. */
  after?: (configuration: Configuration, step: Transition) => Configuration;
}

/** Yields each edge that can be reached from the start. There may be no end to them, so the caller must stop. */
export function* explore(projection: Projection, start: Configuration, options: ExploreOptions = {}): Generator<Edge> {
  const { stepsAt = (configuration): Transition[] => enabled(projection, configuration), after = apply } = options;
  const visits = new Map<string, Visit>([[keyOf(start), { id: 0, configuration: start }]]);
  // The map grows while it is walked, and so serves as the queue.
  for (const from of visits.values()) {
    for (const step of stepsAt(from.configuration)) {
      const configuration = after(from.configuration, step);
      const key = keyOf(configuration);
      const known = visits.get(key);
      const edge: Edge = { from, step, to: known ?? { id: visits.size, configuration } };
      if (!known) {
        edge.to.entry = edge;
        visits.set(key, edge.to);
      }
      yield edge;
    }
  }
}

/** The steps of a shortest run from the start that ends with this edge. */
export function stepsThrough(last: Edge): Transition[] {
  const steps: Transition[] = [];
  for (let edge: Edge | undefined = last; edge; edge = edge.from.entry) steps.push(edge.step);
  return steps.reverse();
}
