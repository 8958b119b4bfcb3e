// What a condition on a channel lets a word start with. Priorities, synchronous channels and `words` ask that.
import type { Context, Head } from './context.js';
import { type Action, type Filter, Filters } from './filter.js';

/** These points of an expression's matcher, and those that it gets to from them without reading. */
export function closure(context: Context, points: Filter[]): Set<Filter> {
  const closed = new Set(points);
  for (const point of closed) for (const fork of context.each(point.body().forks ?? [])) closed.add(fork);
  return closed;
}

const ofExpression = new WeakMap<Action, Set<Head>>();

/** All the heads that the words which pass a condition of a goal can have. */
export function headsOf(context: Context, test: Action): Set<Head> {
  const listed = test.heads ?? ofExpression.get(test);
  if (listed) return listed;
  const bodies = [...closure(context, [new Filters(context).compile([[0, test]])])].map((point) => point.body());
  const heads = new Set(bodies.flatMap(({ edges, ends }): Head[] => (ends ? [null] : [...(edges?.keys() ?? [])])));
  ofExpression.set(test, heads);
  return heads;
}
