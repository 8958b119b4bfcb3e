import { IntTable, mix, Pairs, withRoom } from '../support/int-table.js';
import type { Meter } from '../support/budget.js';

/** The empty set. */
export const NONE = 0;
/** The one content in which all remaining channels are empty. */
export const END = 1;
/** The height of a node whose channel can hold words of any length. */
export const UNBOUNDED = 2 ** 30 - 1;

/** Tags of the operations that share the memo. */
export const enum Operation {
  Union,
  Intersection,
  Difference,
  Subset,
  Append,
  Take,
  Heads,
  Words,
}

/**
 * Sets of channel contents, as interned states of minimal automata: equal sets are the same number.
 * A node reads one channel. Its edges, in the order of their messages, lead to this channel or a later one; `next`
 * leads past the end of the channel. A node always has an edge: channels that must be empty are jumped over.
 * Nodes are numbered after their successors, except within a cycle, whose nodes are numbered together.
 */
export class Store {
  size = 2;
  channel: Int32Array = Int32Array.of(UNBOUNDED, UNBOUNDED);
  next: Int32Array = new Int32Array(2);
  /** The length of the longest word in the node's own channel. */
  height: Int32Array = new Int32Array(2);
  /** The first node of the strongly connected component, or 0 for a node on no cycle. */
  cycle: Int32Array = new Int32Array(2);
  /** The edges of node n are the pairs (message, target) in `edges`, from `first[n]` up to `first[n + 1]`. */
  first: Int32Array = new Int32Array(3);
  edges: Int32Array = new Int32Array(16);
  readonly memo: IntTable;
  /** Components by their canonical description. */
  readonly components = new Map<string, number>();
  /** Numbers for the pairs of a channel and a message, for the memo. */
  readonly letters = new Pairs();
  private readonly labels = new Map<string, number>();
  private unique: Int32Array = new Int32Array(16);

  constructor(readonly meter: Meter) {
    this.memo = new IntTable(meter);
  }

  /** The node with these edges, whose targets exist already and are not NONE. */
  make(channel: number, edges: number[], next: number): number {
    if (edges.length === 0) return next;
    this.meter.spend(6 + edges.length);
    const known = this.unique[this.slot(channel, edges, next)];
    if (known !== 0) return known;
    let height = 0;
    for (let at = 1; at < edges.length; at += 2) {
      height = Math.max(height, this.channel[edges[at]] === channel ? this.height[edges[at]] : 0);
    }
    return this.add(channel, edges, next, Math.min(height + 1, UNBOUNDED), 0);
  }

  /** Adds a node that is known to be new. */
  add(channel: number, edges: number[], next: number, height: number, cycle: number): number {
    const node = this.size++;
    if (this.size > this.channel.length) this.grow();
    const start = this.first[node];
    this.edges = withRoom(this.edges, start + edges.length, this.meter);
    for (let at = 0; at < edges.length; at++) this.edges[start + at] = edges[at];
    this.first[node + 1] = start + edges.length;
    this.channel[node] = channel;
    this.next[node] = next;
    this.height[node] = height;
    this.cycle[node] = cycle;
    this.unique[this.slot(channel, edges, next)] = node;
    return node;
  }

  /** The edges of a node that is read as being in `channel`: none if it jumps over it. */
  edgesOf(node: number, channel = this.channel[node]): number[] {
    const list: number[] = [];
    if (this.channel[node] !== channel) return list;
    for (let at = this.first[node]; at < this.first[node + 1]; at++) list.push(this.edges[at]);
    return list;
  }

  /** What remains after a message of `channel`. */
  after(node: number, channel: number, message: number): number {
    if (this.channel[node] !== channel) return NONE;
    for (let at = this.first[node]; at < this.first[node + 1]; at += 2) {
      if (this.edges[at] === message) return this.edges[at + 1];
    }
    return NONE;
  }

  /** What remains when `channel` ends. */
  exit(node: number, channel: number): number {
    return this.channel[node] === channel ? this.next[node] : node;
  }

  /** A number for the arguments of an operation, for the memo. */
  label(text: string): number {
    if (!this.labels.has(text)) this.labels.set(text, this.labels.size);
    return this.labels.get(text)!;
  }

  private slot(channel: number, edges: number[], next: number): number {
    const { unique, first } = this;
    let hash = mix(mix(7, channel), next);
    for (let at = 0; at < edges.length; at++) hash = mix(hash, edges[at]);
    for (let slot = hash & (unique.length - 1); ; slot = (slot + 1) & (unique.length - 1)) {
      const node = unique[slot];
      if (node === 0) return slot;
      if (this.channel[node] !== channel || this.next[node] !== next) continue;
      if (first[node + 1] - first[node] !== edges.length) continue;
      let at = 0;
      while (at < edges.length && this.edges[first[node] + at] === edges[at]) at++;
      if (at === edges.length) return slot;
    }
  }

  private grow(): void {
    const { meter } = this;
    const length = Math.max(64, 2 * this.channel.length);
    this.channel = withRoom(this.channel, length, meter);
    this.next = withRoom(this.next, length, meter);
    this.height = withRoom(this.height, length, meter);
    this.cycle = withRoom(this.cycle, length, meter);
    this.first = withRoom(this.first, length + 1, meter);
    meter.hold(4 * length);
    this.unique = new Int32Array(2 * length);
    for (let node = 2; node < this.size - 1; node++) {
      this.unique[this.slot(this.channel[node], this.edgesOf(node), this.next[node])] = node;
    }
  }
}
