// States and messages are the model's own JavaScript values, which are never copied. This file says when two are alike.

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** The value itself, if it is an object, and all the objects inside it. */
export function objectsIn(value: unknown): object[] {
  if (!isObject(value)) return [];
  const parts = value instanceof Set ? [...value] : Object.values(value);
  return [value, ...parts.flatMap(objectsIn)];
}

function primitiveKey(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** A text that two values share exactly if they have the same content, whatever their identity and order of keys. */
export function contentKey(value: unknown): string {
  if (!isObject(value)) return primitiveKey(value);
  if (Array.isArray(value)) return `[${value.map(contentKey).join()}]`;
  if (value instanceof Set) return `Set(${[...value].map(contentKey).sort().join()})`;
  const fields = Object.entries(value).map(([key, field]) => `${JSON.stringify(key)}:${contentKey(field)}`);
  return `{${fields.sort().join()}}`;
}

function compareElements(first: unknown, second: unknown): number {
  if (typeof first === 'number' && typeof second === 'number') return first - second;
  return contentKey(first) < contentKey(second) ? -1 : 1;
}

/** Puts every set inside a value in sorted order. It does so in place, so that each object keeps its identity. */
export function sortSets(value: unknown): void {
  for (const object of objectsIn(value)) {
    if (!(object instanceof Set)) continue;
    const elements = [...object].sort(compareElements);
    object.clear();
    for (const element of elements) object.add(element);
  }
}

/** The objects that outlive a call of a handler, so that a handler can recognise them with `===`. */
export class Constants {
  private readonly numbers = new Map<object, number>();

  add(object: object): void {
    if (!this.numbers.has(object)) this.numbers.set(object, this.numbers.size);
  }

  /**
   * A text that two values share only if they have the same content, the same order of keys, and the same constants in
   * the same places. Whether two other objects are one and the same is not recorded.
   */
  exactKey(value: unknown): string {
    if (!isObject(value)) return primitiveKey(value);
    if (this.numbers.has(value)) return `#${this.numbers.get(value)}`;
    if (Array.isArray(value)) return `[${value.map((item) => this.exactKey(item)).join()}]`;
    if (value instanceof Set) return `Set(${[...value].map((item) => this.exactKey(item)).join()})`;
    const fields = Object.entries(value).map(([key, field]) => `${JSON.stringify(key)}:${this.exactKey(field)}`);
    return `{${fields.join()}}`;
  }
}
