// The objects that the author's code holds on to. A state refers to such a constant itself, so that `===` finds it.
import { Snapshot } from '../purity/snapshot.js';
import { IN_PLACE, refuse } from '../site.js';
import { isPart, itemsIn, type Part, partsOf, type Value } from '../values.js';
import { isFrozenCopy } from './copies.js';

export class Constants {
  private readonly known: Set<object>;
  private readonly numbers = new Map<Part, number>();
  /** Of those that a state or a message refers to. They are the author's, and so are not frozen. */
  private readonly snapshot = new Snapshot();
  private readonly held = new Set<Part>();

  constructor(known: Iterable<object>) {
    this.known = new Set(known);
  }

  readonly has = (part: Part): boolean => this.known.has(part);

  /** Whether some state or message refers to a constant. */
  get areHeld(): boolean {
    return this.held.size > 0;
  }

  /** Lets a constant of a fresh copy of the model stand for its original, in keys. */
  alias(copy: Part, original: Part): void {
    this.known.add(copy);
    this.numbers.set(copy, this.numberOf(original));
  }

  numberOf(constant: Part): number {
    if (!this.numbers.has(constant)) this.numbers.set(constant, this.numbers.size);
    return this.numbers.get(constant)!;
  }

  /** An object that two calls both give, and were not given, is a constant too, such as one that a cache has made. */
  noteCommon(first: Value, second: Value): void {
    if (!isPart(first) || !isPart(second) || isFrozenCopy(first) || this.has(first)) return;
    if (first === second) {
      for (const part of partsOf(first)) if (!isFrozenCopy(part)) this.known.add(part);
      return;
    }
    const others = itemsIn(second);
    itemsIn(first).forEach((item, at) => this.noteCommon(item, others[at]));
  }

  /** Notes the constants of a value that is stored. */
  hold(value: Value): void {
    for (const part of partsOf(value)) {
      if (!this.has(part) || this.held.has(part)) continue;
      this.held.add(part);
      this.snapshot.add(part);
    }
  }

  /** Refuses a write to a constant that is held, which changes a state. `poll` may leave that to a later call. */
  requireUnchanged(how: 'poll' | 'hasChanged'): void {
    if (this.snapshot[how]()) refuse(IN_PLACE);
  }
}
