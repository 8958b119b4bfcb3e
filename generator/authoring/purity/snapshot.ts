// What some objects hold, one level deep, so that a later write to any of them shows.

/** The slots that `poll` may compare before it starts to skip calls, and those that each call adds. */
const FIRST_CREDIT = 500_000;
const CREDIT_PER_POLL = 4;

/** `read` gave `slots` when the image was taken. */
type Image = { object: object; read: (object: object) => unknown[]; slots: unknown[] };

/** Each key and each value in order. A getter stands for itself, and is not run. */
export function slotsOf(object: object): unknown[] {
  const slots: unknown[] = object instanceof Map ? [...object].flat() : object instanceof Set ? [...object] : [];
  for (const key of Reflect.ownKeys(object)) {
    const { value, get, set } = Reflect.getOwnPropertyDescriptor(object, key) as Record<string, unknown>;
    if (get || set) slots.push(key, get, set);
    else slots.push(key, value);
  }
  return slots;
}

/** Much faster than `slotsOf`, for an object whose data is all in plain, enumerable fields. */
function plainSlotsOf(object: object): unknown[] {
  const keys = Object.keys(object);
  return [Array.isArray(object) && object.length, ...keys, ...(Object.values(object) as unknown[])];
}

function imageOf(object: object): Image {
  const isPlain = ([key, { enumerable, writable }]: [string, PropertyDescriptor]): boolean =>
    enumerable ? writable !== undefined : key === 'length' || !writable;
  const hasEntries = object instanceof Map || object instanceof Set;
  const fields = Object.entries(Object.getOwnPropertyDescriptors(object));
  const hasSymbols = Object.getOwnPropertySymbols(object).length > 0;
  const read = hasEntries || hasSymbols || !fields.every(isPlain) ? slotsOf : plainSlotsOf;
  return { object, read, slots: read(object) };
}

function isIntact({ object, read, slots }: Image): boolean {
  const now = read(object);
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
    const image = imageOf(object);
    this.images.push(image);
    this.size += image.slots.length;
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
}

/** Gives a function that puts some objects back as they are now. */
export function undoerOf(objects: Iterable<object>): () => void {
  const saved = Array.from(objects, (object) => ({
    image: imageOf(object),
    descriptors: Object.getOwnPropertyDescriptors(object),
    entries: object instanceof Map || object instanceof Set ? [...object.entries()] : [],
  }));
  return () => {
    for (const { image, descriptors, entries } of saved.filter(({ image }) => !isIntact(image))) {
      const { object } = image;
      for (const key of Reflect.ownKeys(object)) Reflect.deleteProperty(object, key);
      Object.defineProperties(object, descriptors);
      if (object instanceof Map || object instanceof Set) object.clear();
      for (const [key, value] of entries) {
        if (object instanceof Map) object.set(key, value);
        else (object as Set<unknown>).add(value);
      }
    }
  };
}
