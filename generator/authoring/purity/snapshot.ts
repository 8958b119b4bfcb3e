// What some objects hold, one level deep, so that a later write to any of them shows.

/** The slots that `poll` may compare before it starts to skip calls, and those that each call adds. */
const FIRST_CREDIT = 500_000;
const CREDIT_PER_POLL = 16;

interface Image {
  object: object;
  descriptors: PropertyDescriptorMap;
  /** The entries of a map or a set. */
  entries: [unknown, unknown][];
  slots: unknown[];
}

const entriesOf = (object: object): [unknown, unknown][] =>
  object instanceof Map || object instanceof Set ? [...object.entries()] : [];

/** Each key and each value in order. A getter stands for itself, and is not run. */
export function slotsOf(object: object): unknown[] {
  const slots: unknown[] = entriesOf(object).flat();
  for (const key of Reflect.ownKeys(object)) {
    const { value, get, set } = Reflect.getOwnPropertyDescriptor(object, key) as Record<string, unknown>;
    if (get || set) slots.push(key, get, set);
    else slots.push(key, value);
  }
  return slots;
}

function isIntact({ object, slots }: Image): boolean {
  const now = slotsOf(object);
  return now.length === slots.length && now.every((slot, at) => Object.is(slot, slots[at]));
}

export class Snapshot {
  private readonly images: Image[] = [];
  private size = 0;
  private credit = FIRST_CREDIT;

  constructor(objects: Iterable<object> = []) {
    for (const object of objects) this.add(object);
  }

  add(object: object): void {
    const slots = slotsOf(object);
    const descriptors = Object.getOwnPropertyDescriptors(object);
    this.images.push({ object, descriptors, entries: entriesOf(object), slots });
    this.size += slots.length;
  }

  hasChanged(): boolean {
    return !this.images.every(isIntact);
  }

  /** `hasChanged` at a small average cost. With many or large objects it looks only now and then. */
  poll(): boolean {
    this.credit += CREDIT_PER_POLL;
    if (this.credit < this.size) return false;
    this.credit -= this.size;
    return this.hasChanged();
  }

  /** Undoes the writes. */
  restore(): void {
    for (const { object, descriptors, entries } of this.images.filter((image) => !isIntact(image))) {
      for (const key of Reflect.ownKeys(object)) Reflect.deleteProperty(object, key);
      for (const key of Reflect.ownKeys(descriptors)) Reflect.defineProperty(object, key, descriptors[key]);
      if (object instanceof Map || object instanceof Set) object.clear();
      for (const [key, value] of entries) {
        if (object instanceof Map) object.set(key, value);
        else (object as Set<unknown>).add(value);
      }
    }
  }
}
