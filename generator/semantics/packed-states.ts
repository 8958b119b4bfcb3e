import { EMPTY, type MessageId } from './system.js';
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';
import { IntTable, withRoom } from '../support/int-table.js';

/** Interned words, so that the content of a channel is one number. Word 0 is empty. */
export class WordTable {
  head: Int32Array = Int32Array.of(EMPTY);
  length: Int32Array = new Int32Array(1);
  private parent: Int32Array = new Int32Array(1);
  private last: Int32Array = new Int32Array(1);
  /** The word without its head, plus one, once it has been asked for. */
  private tails: Int32Array = new Int32Array(1);
  private readonly children: IntTable;

  constructor(private readonly meter: Meter) {
    this.children = new IntTable(meter);
  }

  append(word: number, message: MessageId): number {
    const known = this.children.get(word, message, 0);
    if (known >= 0) return known;
    const longer = this.children.set(word, message, 0, this.children.size + 1);
    if (longer >= this.head.length) {
      for (const field of ['head', 'length', 'parent', 'last', 'tails'] as const) {
        this[field] = withRoom(this[field], longer + 64, this.meter);
      }
    }
    this.meter.spend(WORK.internWord);
    this.head[longer] = word === 0 ? message : this.head[word];
    this.length[longer] = this.length[word] + 1;
    this.parent[longer] = word;
    this.last[longer] = message;
    this.tails[longer] = word === 0 ? 1 : 0;
    return longer;
  }

  tail(word: number): number {
    if (this.tails[word] === 0) {
      const pending: number[] = [];
      for (let prefix = word; this.tails[prefix] === 0; prefix = this.parent[prefix]) pending.push(prefix);
      for (const prefix of pending.reverse()) {
        const tail = this.append(this.tails[this.parent[prefix]] - 1, this.last[prefix]);
        this.tails[prefix] = tail + 1;
      }
    }
    return this.tails[word] - 1;
  }

  spell(word: number): number[] {
    const messages: number[] = [];
    for (; word !== 0; word = this.parent[word]) messages.push(this.last[word]);
    this.meter.spend(WORK.spellWord(messages.length));
    return messages.reverse();
  }
}

/** A set of vectors of one width, numbered in order of arrival and packed at seven bits a byte. */
export class PackedStates {
  size = 0;
  private bytes = new Uint8Array(256);
  private starts: Int32Array = new Int32Array(16);
  /** Pairs of a hash and a number plus one. */
  private slots = new Int32Array(64);

  constructor(
    private readonly width: number,
    private readonly meter: Meter,
  ) {}

  /** The number of a vector: `size - 1` afterwards if it is new. */
  add(vector: Int32Array): number {
    const { width } = this;
    const start = this.starts[this.size];
    if (start + 5 * width > this.bytes.length || 4 * this.size >= this.slots.length) this.grow(start + 5 * width);
    const { bytes, slots } = this;
    let end = start;
    let hash = 0;
    for (let field = 0; field < width; field++) {
      let value = vector[field];
      hash = Math.imul(hash ^ value, 0x01000193) + field;
      for (; value > 127; value >>>= 7) bytes[end++] = value | 128;
      bytes[end++] = value;
    }
    hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1);
    hash ^= hash >>> 16;

    let slot = (hash << 1) & (slots.length - 1);
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & (slots.length - 1)) {
      if (slots[slot] !== hash) continue;
      const offset = this.starts[slots[slot + 1] - 1] - start;
      let at = start;
      while (at < end && bytes[at] === bytes[at + offset]) at++;
      if (at === end) return slots[slot + 1] - 1;
    }
    slots[slot] = hash;
    slots[slot + 1] = ++this.size;
    this.starts = withRoom(this.starts, this.size + 1, this.meter);
    this.starts[this.size] = end;
    return this.size - 1;
  }

  read(state: number, vector: Int32Array): void {
    const { bytes, width } = this;
    for (let field = 0, at = this.starts[state]; field < width; field++) {
      let value = 0;
      let shift = 0;
      for (; bytes[at] > 127; shift += 7) value |= (bytes[at++] & 127) << shift;
      vector[field] = value | (bytes[at++] << shift);
    }
  }

  private grow(length: number): void {
    if (length > this.bytes.length) {
      const bytes = this.meter.allocate(Uint8Array, 2 * length, 2 * length - this.bytes.length);
      bytes.set(this.bytes);
      this.bytes = bytes;
    }
    if (4 * this.size < this.slots.length) return;
    const old = this.slots;
    const slots = (this.slots = this.meter.allocate(Int32Array, 2 * old.length, old.byteLength));
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      let slot = (old[at] << 1) & (slots.length - 1);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[at];
      slots[slot + 1] = old[at + 1];
    }
  }
}
