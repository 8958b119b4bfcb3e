// Filters: small transducers that read a content, let it pass or not, and may write it out changed.
// A condition on channels is a filter that changes nothing, and a move is one that changes a word.
import { LAST_POSITION, type Node } from '../../shared/certificate.js';
import { type Context, PRICE } from './context.js';
import { AllBut, type Heads } from './heads.js';

/** A state of a transducer. It copies all that comes before its `position`. */
export interface Filter {
  id: number;
  position: number;
  /** What it does at its position. This is built on first use. */
  body: () => Body;
  /** The memo of the inclusion walk: its states with this filter that have been visited. */
  visited: Map<Node, Set<number>>;
}

/** A body that has none of these lets nothing pass. */
export interface Body {
  /** What it may do on reading each of some messages. */
  edges?: Edges;
  /** The filter that follows any other message, which is copied. */
  others?: Filter;
  /** What it does at the end of the word. */
  end?: Output;
  /** The filters to which it may go on without reading. */
  forks?: Filter[];
}

/** A message to write, or null for none, and the filter for what follows. */
export type Output = { written: string | null; next: Filter };

/** A map that need not be spelt out. Its `size` only decides which of two lists is walked. */
export interface Edges {
  size: number;
  keys(): Iterable<string>;
  get(message: string): Output[] | undefined;
}

/** What one word must be like to pass, and what then happens to it. */
export type Condition = Simple | Custom;

export interface Simple {
  /** The heads that it may have. */
  heads?: Heads;
  shorterThan?: number;
  atLeast?: number;
  /** Whether its head, which must be one of `heads`, is removed. */
  take?: boolean;
  /** A message that is added at its end. */
  append?: string;
}

/** A condition that builds its own filter, as an expression does. */
export interface Custom {
  build: (filters: Filters, position: number, next: Filter) => Filter;
}

/** A condition on the word at one position: a channel's or, in a folded table, a machine's. */
export type Placed = { position: number; condition: Condition };

export const isCustom = (condition: Condition): condition is Custom => 'build' in condition;

/** A text that two simple conditions share only if they are equal. */
export function keyOf(context: Context, condition: Simple): string {
  const { heads, take, append, shorterThan, atLeast } = condition;
  const key = JSON.stringify([heads && spelling(heads), take, append, shorterThan, atLeast]);
  context.spend(Math.floor(key.length / 2));
  return key;
}

function spelling(heads: Heads): object {
  if (heads instanceof AllBut) return { channel: heads.channel, without: [...heads.excluded] };
  return [...heads];
}

/** Makes the filters of one table. Equal simple ones are one object, and share a memo. */
export class Filters {
  /** Copies everything. */
  readonly done: Filter = { id: -1, position: LAST_POSITION, body: () => ({}), visited: new Map() };
  private readonly interned = new Map<string, Filter>();
  private count = 0;

  constructor(readonly context: Context) {}

  /** A new filter, whose body may refer to the filter itself. */
  create(position: number, build: (self: Filter) => Body): Filter {
    this.context.spend(4 * PRICE.keep);
    let built: Body | undefined;
    function body(): Body {
      built ??= build(filter);
      return built;
    }
    const filter: Filter = { id: this.count++, position, body, visited: new Map() };
    return filter;
  }

  /** Applies conditions at distinct positions, and then `last`, which must come after them all. */
  compile(conditions: Placed[], last = this.done): Filter {
    let filter = last;
    for (const placed of conditions.toSorted((a, b) => b.position - a.position)) {
      filter = this.prepend(placed, filter);
    }
    return filter;
  }

  private prepend({ position, condition }: Placed, next: Filter): Filter {
    if (isCustom(condition)) return condition.build(this, position, next);
    const key = `${position} ${next.id} ${keyOf(this.context, condition)}`;
    if (!this.interned.has(key)) this.interned.set(key, this.scan(position, condition, next, 0));
    return this.interned.get(key)!;
  }

  /** The filter for the rest of a word, of which `count` messages have been read. */
  private scan(position: number, condition: Simple, next: Filter, count: number): Filter {
    const { take = false, append = null, shorterThan = Infinity, atLeast = 0 } = condition;
    const heads = count === 0 ? condition.heads : undefined;

    const afterOneMore = (self: Filter): Filter => {
      const needsLength = shorterThan < Infinity || count < atLeast;
      const needsEnd = append !== null;
      // A filter that tests the head cannot follow itself, or it would test every message.
      if (needsLength || (needsEnd && heads))
        return this.scan(position, condition, next, count + 1);
      if (needsEnd) return self;
      // Nothing more is asked of this word, and the next filter copies the rest of it.
      return next;
    };

    return this.create(position, (self) => {
      if (count >= shorterThan) return {};
      const mayEnd = count >= atLeast && (!heads || heads.has(null));
      const end = mayEnd ? { written: append, next } : undefined;
      const rest = afterOneMore(self);
      if (!heads) return { others: rest, end };
      return { edges: this.edgesFor(heads, take, rest), end };
    });
  }

  /** Edges that read a message among the heads, and copy it unless it is to be taken. */
  private edgesFor(heads: Heads, take: boolean, next: Filter): Edges {
    // Listing the heads may walk the whole alphabet, so it is done at most once.
    let listed: string[] | undefined;
    const keys = (): string[] => {
      listed ??= this.context.each(heads).filter((head) => head !== null);
      return listed;
    };
    const get = (message: string): Output[] | undefined => {
      if (!heads.has(message)) return undefined;
      return [{ written: take ? null : message, next }];
    };
    return { size: heads.size, keys, get };
  }
}
