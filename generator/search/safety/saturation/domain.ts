// What a channel's level of the diagram holds. A value stands for a regular set of words.
import { prefixed, restrictLength } from '../../../sets/contents.js';
import type { Join } from '../../../sets/diagram.js';
import { append } from '../../../sets/steps.js';
import { type ContentSet, END, NONE, type Store, UNBOUNDED } from '../../../sets/store.js';
import type { Place } from '../../../semantics/folding.js';
import type { MessageId } from '../../../semantics/system.js';

/** What a send or a receive gives if no word of a value allows it. */
export const IMPOSSIBLE = -1;

export interface Domain {
  /** The value of one word. */
  of(word: MessageId[]): number;
  send(value: number, message: MessageId): number;
  receive(value: number, message: MessageId): number;
  /** The words of a value, at the channel's place. */
  words(value: number): ContentSet;
  /** Only a domain whose values hold every subword of their words has a join, and it needs no step for a loss. */
  join?: Join;
  /** Whether a value has stood for more than the steps gave, and whether a send has been left out. */
  enlarged: boolean;
  truncated: boolean;
}

/** Single words up to a length. A longer one is widened to a set or, with no way to `widen`, is not made. */
export class WordDomain implements Domain {
  enlarged = false;
  truncated = false;
  private readonly sets: ContentSet[] = [];
  private readonly values = new Map<ContentSet, number>();

  constructor(
    private readonly store: Store,
    private readonly place: Place,
    private readonly capacity: number,
    private readonly longest: number,
    private readonly widen?: (set: ContentSet) => ContentSet,
  ) {}

  of(word: MessageId[]): number {
    return this.valueOf(prefixed(this.store, this.place, word, END));
  }

  send(value: number, message: MessageId): number {
    const { store, place, capacity, widen } = this;
    const before = this.sets[value];
    const withRoom = capacity < UNBOUNDED ? restrictLength(store, before, place, capacity, false) : before;
    const after = append(store, withRoom, place, message);
    if (store.longestWord(after, place) <= this.longest) return this.valueOf(after);
    if (!widen) {
      this.truncated = true;
      return IMPOSSIBLE;
    }
    const widened = widen(after);
    this.enlarged ||= widened !== after;
    return this.valueOf(widened);
  }

  receive(value: number, message: MessageId): number {
    return this.valueOf(this.store.after(this.sets[value], this.place, message));
  }

  words(value: number): ContentSet {
    return this.sets[value];
  }

  private valueOf(set: ContentSet): number {
    if (set === NONE) return IMPOSSIBLE;
    if (!this.values.has(set)) this.values.set(set, this.sets.push(set) - 1);
    return this.values.get(set)!;
  }
}
