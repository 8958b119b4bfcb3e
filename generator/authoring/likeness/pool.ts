// Copies of values for a second look at a function, which differ from the stored ones in the two ways that are left.
//
// They can be written to, since code outside strict mode does not notice that a frozen object ignores it. And they share
// objects with each other. An object that travels in a message may, in JavaScript, be the very one that its receiver or
// another machine already has, which a machine that is expanded alone cannot know.
import type { Send } from '../calls.js';
import { isPart, itemsIn, keyOf, type Part, partsOf, type Value } from '../values.js';
import { isFrozenCopy, rebuilt } from './copies.js';
import type { Likeness } from './likeness.js';

export class Pool {
  /** The keys of the objects that can be in two places. */
  private readonly travellers = new Set<string>();
  private readonly noted = new WeakSet<Part>();
  /** The shared copies, by their exact key and the numbers of their items. */
  private readonly shared = new Map<string, Part[]>();
  private readonly numbers = new Map<Value, number>();

  constructor(private readonly likeness: Likeness) {}

  /** Notes each object that is in more than one of some values. */
  noteShared(values: Value[]): void {
    const seen = new Set<Part>();
    for (const value of values) {
      for (const part of partsOf(value)) {
        if (seen.has(part)) this.noteTraveller(part);
        seen.add(part);
      }
    }
  }

  /** Notes the objects that a step sends, unless it has made them for that one send. */
  noteStep(state: Value, sends: Send[]): void {
    const sent = sends.map(({ value }) => value).filter(isPart);
    if (sent.length === 0) return;
    this.noteShared([state, ...sent]);
    for (const value of sent) for (const part of partsOf(value)) if (isFrozenCopy(part)) this.noteTraveller(part);
  }

  /** A copy that can be written to. Two parts of it are one object only if they are in the value. */
  thawed(value: Value): Value {
    const copies = new Map<Part, Part>();
    const taken = new Set<Part>();
    const copyOf = (item: Value): Value => {
      if (!isPart(item) || this.likeness.constants.has(item)) return item;
      if (copies.has(item)) return copies.get(item);
      const own = rebuilt(item, copyOf);
      const copy = this.travellers.size > 0 && this.travellers.has(keyOf(item)) ? this.sharedLike(own, taken) : own;
      copies.set(item, copy);
      taken.add(copy);
      return copy;
    };
    return copyOf(value);
  }

  private noteTraveller(part: Part): void {
    if (this.noted.has(part) || this.likeness.constants.has(part)) return;
    this.noted.add(part);
    this.travellers.add(keyOf(part));
  }

  /** The first shared object that can stand for `own`, and that is not `taken` by another part of the same value. */
  private sharedLike(own: Part, taken: Set<Part>): Part {
    const numbers = itemsIn(own).map((item) => this.numbers.get(item));
    const key = `${this.likeness.exactKeyOf(own)} ${numbers.join()}`;
    if (!this.shared.has(key)) this.shared.set(key, []);
    const alike = this.shared.get(key)!;
    const free = alike.find((other) => !taken.has(other));
    if (free) return free;
    alike.push(own);
    this.numbers.set(own, this.numbers.size);
    return own;
  }
}
