// Copies of values. A copy keeps all that a handler could see in the original, except that its sets are sorted.
import { distinctItems, isList, isPart, isSet, keyOf, type Part, sortedItems, type Value } from '../values.js';

export interface Manner {
  /** The parts that are not copied, since the author's code can compare them with the originals. */
  isConstant: (part: Part) => boolean;
  /** What the copy of a set holds. */
  itemsOf: (set: ReadonlySet<Value>) => Value[];
}

/** A new object like `part`, with its order of keys, its holes and its getters, whose items have been replaced. */
export function rebuilt(part: Part, replace: (item: Value) => Value): Part {
  if (isSet(part)) return new Set(Array.from(part, replace));
  const copy = (isList(part) ? [] : Object.create(Object.getPrototypeOf(part) as object)) as Record<PropertyKey, Value>;
  for (const key of Reflect.ownKeys(part)) {
    const descriptor = Object.getOwnPropertyDescriptor(part, key)!;
    const { enumerable, value } = descriptor as { enumerable: boolean; value: Value };
    if (!('value' in descriptor)) Object.defineProperty(copy, key, descriptor);
    else if (key === 'length' && isList(part)) copy[key] = value;
    else if (enumerable && key !== '__proto__') copy[key] = replace(value);
    else Object.defineProperty(copy, key, { value: replace(value), enumerable, writable: true, configurable: true });
  }
  return copy;
}

function readOnly(): never {
  throw new TypeError('Cannot change a read only set');
}

const frozenCopies = new WeakSet<Part>();

/** Whether a part came from `frozen`, and so reached a handler in its state or its message. */
export const isFrozenCopy = (part: Part): boolean => frozenCopies.has(part);

/** A copy that cannot be changed. A part that occurs twice in the value occurs twice in the copy. */
export function frozen(
  value: Value,
  { isConstant, itemsOf }: Manner,
  forConstant = (constant: Part): Part => constant,
): Value {
  const copies = new Map<Part, Part>();
  function copyOf(item: Value): Value {
    if (!isPart(item)) return item;
    if (isConstant(item)) return forConstant(item);
    if (copies.has(item)) return copies.get(item);
    const copy = rebuilt(isSet(item) ? new Set(itemsOf(item)) : item, copyOf);
    if (isSet(copy))
      for (const name of ['add', 'delete', 'clear']) Object.defineProperty(copy, name, { value: readOnly });
    copies.set(item, Object.freeze(copy));
    frozenCopies.add(copy);
    return copy;
  }
  return copyOf(value);
}

/** A value that the author has handed over, and may still change, as a loop does that sends one object again and again. */
export interface Given {
  value: Value;
  key: string;
  copy: Value;
}

const WHOLE: Manner = { isConstant: () => false, itemsOf: sortedItems };

/** Refuses what is not data, calling it `what`. */
export function given(value: unknown, what: string): Given {
  const key = keyOf(value, what);
  return { value: value as Value, key, copy: frozen(value as Value, WHOLE) };
}

/** The value as it was given: the very same one, unless it has been changed since. */
export const asGiven = ({ value, key, copy }: Given): Value => (isPart(value) && keyOf(value) !== key ? copy : value);

/** Each number of equal objects in a set is tried up to `FEW`, and `MANY` stands for any more. */
const FEW = 8;
const MANY = 32;

/**
 * For one value, an `itemsOf` that leaves finitely many ways to hold equal objects. It keeps the repeats of only one
 * object, and makes more than `FEW` of them `MANY`.
 */
export function withFewRepeats(): Manner['itemsOf'] {
  let found = false;
  return (set) => {
    const items = sortedItems(set);
    const keys = items.map((item) => keyOf(item));
    const repeated = found ? undefined : keys.find((key, at) => key === keys[at + 1]);
    if (repeated === undefined) return distinctItems(set);
    found = true;
    const repeats = items.filter((_, at) => keys[at] === repeated) as Part[];
    while (repeats.length > FEW && repeats.length < MANY) repeats.push(rebuilt(repeats[0], (item) => item));
    return distinctItems(set).flatMap((item) => (keyOf(item) === repeated ? repeats.slice(0, MANY) : [item]));
  };
}
