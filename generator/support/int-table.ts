import type { Meter } from './budget.js';

export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** The same array if it has room for `length` items, and otherwise a larger copy. */
export function withRoom(array: Int32Array, length: number, meter: Meter): Int32Array {
  if (length <= array.length) return array;
  const size = Math.max(length, 2 * array.length);
  const larger = meter.allocate(Int32Array, size, 4 * (size - array.length));
  larger.set(array);
  return larger;
}

/** The most entries that V8 allows a Map. */
const LARGEST_MAP = 2 ** 24;

/** Numbers pairs in the order in which they first come. For the few pairs of one operation, it beats a typed array. */
export class Pairs<T extends number = number> {
  /** The pairs, one after another. */
  readonly list: T[] = [];
  private readonly numbers = new Map<number, number>();

  constructor(private readonly meter: Meter) {}

  number(a: T, b: T): number {
    const key = (a | b) < 2 ** 15 ? (a << 15) | b : -(a * 2 ** 26 + b);
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    if (this.numbers.size === LARGEST_MAP) this.meter.budget.exhaust();
    this.numbers.set(key, this.numbers.size);
    return this.list.push(a, b) / 2 - 1;
  }
}

/** A hash table from triples of integers to integers that are not negative. */
export class IntTable {
  size = 0;
  /** Rows of three keys and the value plus one, so that zero marks a free row. */
  private rows = new Int32Array(4 * 16);

  constructor(private readonly meter: Meter) {}

  /** The value, or -1. */
  get(a: number, b: number, c: number): number {
    return this.rows[this.find(a, b, c) + 3] - 1;
  }

  set(a: number, b: number, c: number, value: number): number {
    if (8 * this.size >= this.rows.length) this.grow();
    const { rows } = this;
    const at = this.find(a, b, c);
    if (rows[at + 3] === 0) this.size++;
    rows[at] = a;
    rows[at + 1] = b;
    rows[at + 2] = c;
    rows[at + 3] = value + 1;
    return value;
  }

  private find(a: number, b: number, c: number): number {
    const { rows } = this;
    const mask = rows.length - 1;
    let at = (mix(mix(mix(1, a), b), c) << 2) & mask;
    while (rows[at + 3] !== 0 && (rows[at] !== a || rows[at + 1] !== b || rows[at + 2] !== c)) at = (at + 4) & mask;
    return at;
  }

  private grow(): void {
    const old = this.rows;
    this.rows = this.meter.allocate(Int32Array, 2 * old.length, old.byteLength);
    this.size = 0;
    for (let at = 0; at < old.length; at += 4) {
      if (old[at + 3] !== 0) this.set(old[at], old[at + 1], old[at + 2], old[at + 3] - 1);
    }
  }
}
