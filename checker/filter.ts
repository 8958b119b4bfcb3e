import { LAST_POSITION, type Node } from '../shared/certificate.js';
import type { Expression } from '../shared/expression.js';
import { AllBut, type Heads } from './all-but.js';
import { type Context, PRICE } from './context.js';

/**
 * What a word must be like to pass, and what then happens to it: `take` removes its head, and `append` adds a message.
 * `custom` makes a filter that takes the place of all that.
 */
export type Action = { heads?: Heads; custom?: Custom; take?: boolean; append?: string } & Lengths;
type Lengths = { shorterThan?: number; atLeast?: number };
type Custom = (filters: Filters, position: number, next: Filter) => Filter;
export type Placed = [position: number, action: Action];

/** A message to write, if any, and the filter for what follows. */
export type Output = [written: string | null, next: Filter];

/** A map, which need not be spelt out. Its `size` only decides which of two lists is the shorter to walk. */
type Edges = { size: number; keys(): Iterable<string>; get(message: string): Output[] | undefined };

/** What a filter does on a listed message, on any other (which it copies), at the word's end, and without reading. */
export type Body = { edges?: Edges; others?: Filter; ends?: Output; forks?: Filter[] };

/** A state of a transducer. It copies all before its `position`, and builds its body on first use. `seen` is a memo. */
export type Filter = { id: number; position: number; body: () => Body; seen: Map<Node, Set<number>> };

/** Equal for equal actions that are not `custom`. */
export function keyOf(context: Context, { heads, take, append, shorterThan, atLeast }: Action): string {
  const listed =
    heads instanceof AllBut ? { channel: heads.channel, without: [...heads.excluded] } : heads && [...heads];
  const key = JSON.stringify([listed, take, append, shorterThan, atLeast]);
  context.spend(key.length >> 1);
  return key;
}

/** Makes filters. Equal ones are one object, so that all entries share one memo. */
export class Filters {
  private count = 0;
  private readonly interned = new Map<string, Filter>();
  /** Copies everything. */
  readonly done: Filter = { id: -1, position: LAST_POSITION, body: () => ({}), seen: new Map() };

  constructor(readonly context: Context) {}

  create(position: number, build: (self: Filter) => Body): Filter {
    this.context.spend(4 * PRICE.keep);
    let body: Body | undefined;
    const filter: Filter = { id: this.count++, position, body: () => (body ??= build(filter)), seen: new Map() };
    return filter;
  }

  /** Applies the actions, which have distinct positions, and then `next`, which must come after them. */
  compile(actions: Placed[], next = this.done): Filter {
    return actions.toSorted(([a], [b]) => b - a).reduce((rest, placed) => this.prepend(placed, rest), next);
  }

  private prepend([position, action]: Placed, next: Filter): Filter {
    if (action.custom) return action.custom(this, position, next);
    const key = `${position} ${next.id} ${keyOf(this.context, action)}`;
    const filter = this.interned.get(key) ?? this.scan(position, action, next, 0);
    this.interned.set(key, filter);
    return filter;
  }

  /** The filter for the rest of a word of which `count` messages have been read. */
  private scan(position: number, action: Action, next: Filter, count: number): Filter {
    const { take, append = null, shorterThan = Infinity, atLeast = 0 } = action;
    const heads = count === 0 ? action.heads : undefined;
    return this.create(position, (self) => {
      if (count >= shorterThan) return {};
      const counts = shorterThan < Infinity || count < atLeast || (heads && append !== null);
      const later = counts ? this.scan(position, action, next, count + 1) : append === null ? next : self;
      const ends: Output | undefined = count >= atLeast && heads?.has(null) !== false ? [append, next] : undefined;
      if (!heads) return { others: later, ends };
      // Listing the heads walks all the channel's messages, so it is done at most once.
      let listed: string[] | undefined;
      const keys = (): string[] => {
        listed ??= this.context.each(heads).filter((head) => head !== null);
        return listed;
      };
      const edges: Edges = {
        size: heads.size,
        keys,
        get: (message) => (heads.has(message) ? [[take ? null : message, later]] : undefined),
      };
      return { edges, ends };
    });
  }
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
    return create(() => ({ edges: new Map(messages.map((message) => [message, [[message, next]]])) }));
  }
  const end = create(() => ({ ends: [null, last] }));
  return match(whole, end);
}
