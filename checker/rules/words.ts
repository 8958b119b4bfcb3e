// The complement of an expression, from a deterministic automaton that the certificate spells out.
import type { Words } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Expression } from '../../shared/expression.js';
import { type Context, PRICE } from '../core/context.js';
import { type Body, type Custom, type Filter, Filters, type Output } from '../core/filter.js';
import { matching } from '../core/matcher.js';
import { reject } from '../core/rejection.js';
import { closure } from './allowed-heads.js';

/** The automaton starts in the first state, and refuses a message that has no edge. */
type State = { accepts: boolean; edges: Record<string, number> };

/** The words that the automaton refuses. Each word that does not match the expression is one. */
export function refusedWords(
  context: Context,
  channel: string,
  expression: Expression,
  words: Words,
): Custom {
  const states = words.map(([accepts, edges]) => ({ accepts, edges }));
  if (!acceptsOnlyMatches(context, states, matching(expression, channel))) {
    reject('exit', `a word of ${show(channel)} may not match`);
  }

  function build(filters: Filters, position: number, next: Filter): Filter {
    function bodyOf({ accepts, edges }: State): Body {
      const outputs = new Map<string, Output[]>();
      for (const [message, to] of context.each(Object.entries(edges), PRICE.keep)) {
        outputs.set(message, [{ written: message, next: own[to] }]);
      }
      // A word passes once it has a message without an edge, or if it ends where it is refused.
      return { edges: outputs, others: next, end: accepts ? undefined : { written: null, next } };
    }
    const own: Filter[] = states.map((state) => filters.create(position, () => bodyOf(state)));
    return own[0];
  }
  return { build };
}

/**
 * Gives each state that can be reached the points of the expression that every word which leads to
 * it can reach. These sets only shrink, so the search for them ends. An accepting state must have
 * the end of the expression among its points.
 */
function acceptsOnlyMatches(context: Context, states: State[], expression: Custom): boolean {
  const start = new Filters(context).compile([{ position: 0, condition: expression }]);
  const pointsOf = new Map([[0, closure(context, [start])]]);
  const pending = new Map(pointsOf);
  // A loop over a map also visits what it adds, and a key that was deleted and is added again.
  for (const [index, points] of pending) {
    pending.delete(index);
    if (index >= states.length) return false;
    const { accepts, edges } = states[index];
    if (accepts && !context.some(points, (point) => point.body().end !== undefined)) return false;

    for (const [message, to] of context.each(Object.entries(edges))) {
      const reached = pointsAfter(context, points, message);
      const before = pointsOf.get(to);
      const common = new Set(context.each(before ?? reached).filter((point) => reached.has(point)));
      if (common.size !== before?.size) pending.set(to, common);
      pointsOf.set(to, common);
    }
  }
  return true;
}

/** The points that can come next once one of these has read a message. */
function pointsAfter(context: Context, points: Set<Filter>, message: string): Set<Filter> {
  const outputs = context.each(points).flatMap((point) => point.body().edges?.get(message) ?? []);
  const following = outputs.map(({ next }) => next);
  return closure(context, following);
}
