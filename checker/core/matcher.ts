// A regular expression as a condition on a channel, by Thompson's construction.
import type { Expression } from '../../shared/expression.js';
import type { Body, Custom, Filter, Filters } from './filter.js';

/** Lets just the words of an expression pass. A dot stands for the alphabet of the channel. */
export function matching(expression: Expression, channel: string): Custom {
  function build(filters: Filters, position: number, last: Filter): Filter {
    const { context } = filters;
    const create = (body: (self: Filter) => Body): Filter => filters.create(position, body);

    function oneOf(messages: string[], next: Filter): Filter {
      return create(() => ({
        edges: new Map(messages.map((message) => [message, [{ written: message, next }]])),
      }));
    }

    /** The filter that reads a word of `part`, and then goes on as `next`. */
    function match(part: Expression, next: Filter): Filter {
      switch (part.kind) {
        case 'message':
          return oneOf([part.name], next);
        case 'any':
          return oneOf(context.each(context.channel(channel).alphabet), next);
        case 'sequence':
          return context.each(part.items).reduceRight((rest, item) => match(item, rest), next);
        case 'choice':
          return create(() => ({ forks: part.items.map((item) => match(item, next)) }));
        case 'star':
          return create((self) => ({ forks: [match(part.item, self), next] }));
        case 'plus':
          return create((self) => {
            const againOrOn = create(() => ({ forks: [self, next] }));
            return { forks: [match(part.item, againOrOn)] };
          });
      }
    }

    const atEnd = create(() => ({ end: { written: null, next: last } }));
    return match(expression, atEnd);
  }
  return { build };
}
