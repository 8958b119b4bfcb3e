// The global states that match an alternative of a named claim.
import type { Alternative } from '../shared/claims.js';
import type { Expression } from '../shared/expression.js';
import { type Context, type Head, PRICE } from './context.js';
import type { Body, Filter, Filters } from './filter.js';
import type { Way } from './moves.js';
import type { Case } from './violations.js';

export function patternCase(context: Context, { states, channels }: Alternative): Case {
  const way: Way = new Map();
  for (const [channel, expression] of context.each(channels)) {
    const heads = headsOf(context, expression, channel);
    way.set(channel, { heads, custom: (...place) => matcher(expression, channel, ...place) });
  }
  return { states, watches: [], ways: () => [way] };
}

/** Lets only the words of an expression pass. Thompson's construction, built from the right. */
export function matcher(whole: Expression, channel: string, filters: Filters, position: number, last: Filter): Filter {
  const create = (build: (self: Filter) => Body): Filter => filters.create(position, build);
  const either = (...forks: Filter[]): Filter => create(() => ({ forks }));
  const { context } = filters;
  function match(part: Expression, next: Filter): Filter {
    if (part.kind === 'star') return create((self) => ({ forks: [match(part.item, self), next] }));
    if ('item' in part) return create((self) => ({ forks: [match(part.item, either(self, next))] }));
    if (part.kind === 'sequence') return context.each(part.items).reduceRight((rest, item) => match(item, rest), next);
    if ('items' in part) return create(() => ({ forks: part.items.map((item) => match(item, next)) }));
    const messages = 'name' in part ? [part.name] : context.each(context.channel(channel).sent);
    return create(() => ({ edges: new Map(messages.map((message) => [message, [message, next]])) }));
  }
  const end = create(() => ({ ends: [null, last] }));
  return match(whole, end);
}

/** The heads of the words of an expression. */
function headsOf(context: Context, expression: Expression, channel: string): Set<Head> {
  context.spend(PRICE.keep);
  if (expression.kind === 'message') return new Set([expression.name]);
  if (expression.kind === 'any') return new Set(context.messages(channel));
  if ('item' in expression) {
    const heads = headsOf(context, expression.item, channel);
    return expression.kind === 'star' ? heads.add(null) : heads;
  }
  const heads = new Set<Head>(expression.kind === 'sequence' ? [null] : []);
  for (const item of expression.items) {
    // An item of a sequence can supply the head only while all before it can be empty.
    if (expression.kind === 'sequence' && !heads.delete(null)) break;
    for (const head of context.each(headsOf(context, item, channel))) heads.add(head);
  }
  return heads;
}
