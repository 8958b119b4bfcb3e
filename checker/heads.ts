// What a condition on a channel lets a word start with. Priorities, synchronous channels and `words` ask that.
import type { Heads } from './all-but.js';
import type { Context, Head } from './context.js';
import { type Action, type Body, type Filter, Filters } from './filter.js';

/** These points of an expression's matcher, and those that it gets to from them without reading. */
export function closure(context: Context, points: Filter[]): Set<Filter> {
  const closed = new Set(points);
  for (const point of closed) for (const fork of context.each(point.body().forks ?? [])) closed.add(fork);
  return closed;
}

/** All the heads that the words which pass a condition of a goal can have. Those of an expression are found once. */
export function headsOf(context: Context, test: Action): Heads {
  const atStart = (): Filter[] => [...closure(context, [new Filters(context).compile([[0, test]])])];
  const headsAt = ({ edges, ends }: Body): Head[] => (ends ? [null] : [...(edges?.keys() ?? [])]);
  return (test.heads ??= new Set(atStart().flatMap((point) => headsAt(point.body()))));
}
