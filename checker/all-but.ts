// Sets of heads that leave out only a few, and so are stored by what they leave out.
import type { Context, Head } from './context.js';

export type Heads = Set<Head> | AllBut;

/** The heads that a channel can have, null included, without some. */
export class AllBut {
  readonly excluded = new Set<Head>();
  private readonly sent: Set<string>;

  constructor(
    private readonly context: Context,
    readonly channel: string,
    excluded: Iterable<Head> = [],
  ) {
    this.sent = context.channel(channel).sent;
    for (const head of context.each(excluded)) this.delete(head);
  }

  get size(): number {
    return 1 + this.sent.size - this.excluded.size;
  }

  has(head: Head): boolean {
    return (head === null || this.sent.has(head)) && !this.excluded.has(head);
  }

  /** Only a possible head is recorded, so that `size` is exact. */
  delete(head: Head): void {
    if (this.has(head)) this.excluded.add(head);
  }

  *[Symbol.iterator](): Generator<Head> {
    for (const head of [null, ...this.context.messages(this.channel)]) if (this.has(head)) yield head;
  }
}
