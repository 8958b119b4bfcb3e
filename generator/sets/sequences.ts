// Hash-consing of sequences of integers.
import type { Meter } from '../support/budget.js';
import { mix, withRoom } from '../support/int-table.js';

/** Sequences of integers, each kept once. A sequence is known by its offset in `pool`, where its length comes first. */
export class Sequences {
  /** Offsets 0 and 1 are empty sequences that `intern` never gives. */
  pool: Int32Array = new Int32Array(64);
  count = 0;
  private end = 2;
  /** Rows of a hash and an offset. */
  private slots = new Int32Array(32);

  constructor(private readonly meter: Meter) {}

  intern(items: Int32Array, from: number, to: number): number {
    const { slots, pool } = this;
    const length = to - from;
    let hash = length;
    for (let at = from; at < to; at++) hash = mix(hash, items[at]);
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const known = slots[slot + 1];
      if (slots[slot] !== hash || pool[known] !== length) continue;
      let at = 0;
      while (at < length && pool[known + 1 + at] === items[from + at]) at++;
      if (at === length) return known;
    }
    const offset = this.end;
    this.end += 1 + length;
    const room = (this.pool = withRoom(pool, this.end, this.meter));
    room[offset] = length;
    for (let at = 0; at < length; at++) room[offset + 1 + at] = items[from + at];
    slots[slot] = hash;
    slots[slot + 1] = offset;
    if (3 * ++this.count > slots.length) this.grow();
    return offset;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = this.meter.allocate(Int32Array, 2 * old.length, old.byteLength));
    const mask = slots.length - 1;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      let slot = (old[at] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[at];
      slots[slot + 1] = old[at + 1];
    }
  }
}
