// The heads that a condition on a channel allows, for `necessary` and `synchronous`.
import type { Context } from '../core/context.js';
import { type Custom, type Filter, Filters, isCustom } from '../core/filter.js';
import type { Head, Heads } from '../core/heads.js';
import type { Test } from '../core/moves.js';

const computed = new WeakMap<Custom, Heads>();

/** All the heads that a word can have if it fits a condition of a way. */
export function allowedHeads(context: Context, condition: Test): Heads {
  if (!isCustom(condition)) return condition.heads;
  if (!computed.has(condition)) computed.set(condition, headsOfFilter(context, condition));
  return computed.get(condition)!;
}

/** The custom conditions of a table's goal are expressions, whose filters have no `others`. */
function headsOfFilter(context: Context, condition: Custom): Heads {
  const start = new Filters(context).compile([{ position: 0, condition }]);
  const heads = new Set<Head>();
  for (const point of closure(context, [start])) {
    const { edges, end, others } = point.body();
    if (others) throw new Error('the heads of a filter that copies any message cannot be listed');
    if (end) heads.add(null);
    for (const message of edges?.keys() ?? []) heads.add(message);
  }
  return heads;
}

/** Some points of an expression's filter, and those that it can go on to without reading. */
export function closure(context: Context, points: Filter[]): Set<Filter> {
  const closed = new Set(points);
  // A loop over a set also visits what it adds.
  for (const point of closed) {
    for (const fork of context.each(point.body().forks ?? [])) closed.add(fork);
  }
  return closed;
}
