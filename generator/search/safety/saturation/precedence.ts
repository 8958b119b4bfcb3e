// An abstraction of a flooded channel, which keeps only which messages may come before which.
import { intern } from '../../../sets/intern.js';
import type { Layer } from '../../../sets/layer.js';
import { Sequences } from '../../../sets/sequences.js';
import { type ContentSet, END, type Store } from '../../../sets/store.js';
import type { Place } from '../../../semantics/folding.js';
import type { MessageId } from '../../../semantics/system.js';
import { BYTES, WORK } from '../../../support/costs.js';
import { IntTable } from '../../../support/int-table.js';
import { type Domain, IMPOSSIBLE } from './domain.js';

/**
 * Keeps of a channel which messages it may hold, and which may come anywhere after which. That is what retransmission
 * and sliding windows rest on, and it forgets every count.
 *
 * A value is rows of bits: the first has the messages, and the one after it, for each message, those that may follow.
 */
export class Precedence implements Domain {
  readonly enlarged = true;
  readonly truncated = false;
  /** The integers in a row. */
  private readonly width: number;
  private readonly builder: Int32Array;
  private readonly tables: Sequences;
  private readonly offsets: number[] = [];
  private readonly values = new Map<number, number>();
  private readonly joins: IntTable;

  constructor(
    private readonly store: Store,
    private readonly place: Place,
    private readonly messages: number,
  ) {
    this.width = (messages + 31) >> 5;
    this.builder = new Int32Array(this.width * (1 + messages));
    this.tables = new Sequences(store.meter);
    this.joins = new IntTable(store.meter);
  }

  of(word: MessageId[]): number {
    this.builder.fill(0);
    return word.reduce((value, message) => this.send(value, message), this.keep());
  }

  send(value: number, message: MessageId): number {
    const { builder, width } = this;
    this.load(value);
    for (let earlier = 0; earlier < this.messages; earlier++)
      if (has(builder, 0, earlier)) builder[width * (1 + earlier) + (message >> 5)] |= 1 << message;
    builder[message >> 5] |= 1 << message;
    return this.keep();
  }

  receive(value: number, message: MessageId): number {
    const { builder, width } = this;
    if (message >= this.messages || !has(this.tables.pool, this.offsets[value], message)) return IMPOSSIBLE;
    this.load(value);
    builder.copyWithin(0, width * (1 + message), width * (2 + message));
    for (let other = 0; other < this.messages; other++) {
      const kept = has(builder, 0, other);
      for (let at = 0; at < width; at++) builder[width * (1 + other) + at] &= kept ? builder[at] : 0;
    }
    return this.keep();
  }

  readonly join = (a: number, b: number): number => {
    if (a === b) return a;
    const known = this.joins.get(Math.min(a, b), Math.max(a, b), 0);
    if (known >= 0) return known;
    const { builder, offsets } = this;
    const { pool } = this.tables;
    for (let at = 0; at < builder.length; at++) builder[at] = pool[offsets[a] + at] | pool[offsets[b] + at];
    return this.joins.set(Math.min(a, b), Math.max(a, b), 0, this.keep());
  };

  /** A state of the automaton is the set of messages that may still come. */
  words(value: number): ContentSet {
    const { store, builder, width } = this;
    this.load(value);
    const states = [builder.slice(0, width)];
    const numbers = new Map([[states[0].join(), 0]]);
    const layer: Layer = { edges: [], exits: [] };
    for (const allowed of states) {
      const edges: number[] = [];
      for (let message = 0; message < this.messages; message++) {
        if (!has(allowed, 0, message)) continue;
        const rest = allowed.map((bits, at) => bits & builder[width * (1 + message) + at]);
        const key = rest.join();
        if (!numbers.has(key)) numbers.set(key, states.push(rest) - 1);
        edges.push(message, numbers.get(key)!);
      }
      store.meter.spend(WORK.addSubset(edges.length >> 1));
      layer.edges.push(edges);
      layer.exits.push(END);
    }
    return intern(store, this.place, layer);
  }

  private load(value: number): void {
    const { builder } = this;
    const { pool } = this.tables;
    for (let at = 0; at < builder.length; at++) builder[at] = pool[this.offsets[value] + at];
  }

  private keep(): number {
    const { builder, values } = this;
    this.store.meter.spend(WORK.keepPrecedence(builder.length));
    const offset = this.tables.intern(builder, 0, builder.length) + 1;
    if (!values.has(offset)) {
      this.store.meter.hold(BYTES.channelValue);
      values.set(offset, this.offsets.push(offset) - 1);
    }
    return values.get(offset)!;
  }
}

function has(rows: Int32Array, row: number, message: MessageId): boolean {
  return (rows[row + (message >> 5)] & (1 << message)) !== 0;
}
