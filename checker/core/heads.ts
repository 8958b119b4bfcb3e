// Sets of heads. One that leaves out only a few is stored by what it leaves out, so that its cost
// does not grow with the alphabet.
import type { Context } from './context.js';

/** The head of a channel: its oldest message, or null if it is empty. */
export type Head = string | null;

export type Heads = Set<Head> | AllBut;

/** The heads that a channel can have, which are null and its alphabet, without some. */
export class AllBut {
  readonly excluded = new Set<Head>();
  private readonly alphabet: Set<string>;

  constructor(
    private readonly context: Context,
    readonly channel: string,
    excluded: Iterable<Head> = [],
  ) {
    this.alphabet = context.channel(channel).alphabet;
    for (const head of context.each(excluded)) this.delete(head);
  }

  get size(): number {
    return 1 + this.alphabet.size - this.excluded.size;
  }

  has(head: Head): boolean {
    const isPossible = head === null || this.alphabet.has(head);
    return isPossible && !this.excluded.has(head);
  }

  /** Only a possible head is recorded, so that `size` is exact. */
  delete(head: Head): void {
    if (this.has(head)) this.excluded.add(head);
  }

  *[Symbol.iterator](): Generator<Head> {
    for (const head of [null, ...this.context.each(this.alphabet)]) {
      if (this.has(head)) yield head;
    }
  }
}
