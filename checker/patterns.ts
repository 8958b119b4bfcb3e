// The global states that match an alternative of a named claim.
import type { Alternative } from '../shared/claims.js';
import type { Expression } from '../shared/expression.js';
import type { Context } from './context.js';
import type { Body, Filter, Filters } from './filter.js';
import type { Way } from './moves.js';
import type { Case } from './violations.js';

export function matches(context: Context, { states, channels }: Alternative): Case {
  const way: Way = new Map();
  for (const [channel, expression] of context.each(channels)) {
    way.set(channel, { custom: (filters, position, next) => matcher(expression, channel, filters, position, next) });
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
