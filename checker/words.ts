// The complement of an expression, from a deterministic automaton that the certificate spells out.
import type { Words } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { Expression } from '../shared/expression.js';
import { type Context, PRICE } from './context.js';
import { type Body, type Filter, Filters, matcher, type Output } from './filter.js';
import { closure } from './heads.js';
import type { Way } from './moves.js';
import { reject } from './rejection.js';

/** A way that every word of the channel meets which does not match the expression: those that `words` refuses. */
export function outside(context: Context, channel: string, expression: Expression, words: Words): Way {
  if (!allMatch(context, channel, expression, words)) reject('exit', `a word of ${show(channel)} may not match`);
  function custom(filters: Filters, position: number, next: Filter): Filter {
    const bodyOf = ([accepts, edges]: Words[0]): Body => {
      const listed = context.each(Object.entries(edges), PRICE.keep);
      const outputs = new Map(listed.map(([message, to]): [string, Output[]] => [message, [[message, states[to]]]]));
      return { edges: outputs, others: next, ends: accepts ? undefined : [null, next] };
    };
    const states: Filter[] = words.map((state) => filters.create(position, () => bodyOf(state)));
    return states[0];
  }
  return new Map([[channel, { custom }]]);
}

/** For each state, finds the points of the expression that every word which leads to it can reach. They only get fewer. */
function allMatch(context: Context, channel: string, expression: Expression, words: Words): boolean {
  const filters = new Filters(context);
  const sure = new Map([[0, closure(context, [matcher(expression, channel, filters, 0, filters.done)])]]);
  const pending = new Map(sure);
  for (const [state, points] of pending) {
    pending.delete(state);
    if (state >= words.length) return false;
    const [accepts, edges] = words[state];
    if (accepts && !context.some(points, (point) => point.body().ends !== undefined)) return false;
    for (const [message, to] of context.each(Object.entries(edges))) {
      const read = context.each(points).flatMap((point) => point.body().edges?.get(message)?.[0][1] ?? []);
      const after = closure(context, read);
      const both = new Set(context.each(sure.get(to) ?? after).filter((point) => after.has(point)));
      if (both.size !== sure.get(to)?.size) pending.set(to, both);
      sure.set(to, both);
    }
  }
  return true;
}
