// The store of sets of channel contents, each a state of one shared minimal automaton.
import type { ChannelId, MessageId } from '../semantics/system.js';
import type { Branded } from '../support/brand.js';
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';
import { IntTable, mix, Pairs, withRoom } from '../support/int-table.js';
import { edgeCount, type Edges, pairsOf } from './edges.js';

/** A set of channel contents: a node of one store. */
export type ContentSet = Branded<'set'>;

/** The empty set. */
export const NONE = 0 as ContentSet;
/** The one content in which all remaining channels are empty. */
export const END = 1 as ContentSet;
/** The height of a node whose channel can hold words of any length. */
export const UNBOUNDED = 2 ** 30 - 1;

/** A recursion may follow words of up to this length. */
const LONGEST_FOLLOWED = 200;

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
  Length,
  Prepend,
  Retract,
  Follow,
  Restrict,
  Rewrite,
}

/**
 * Sets of channel contents, as interned states of minimal automata: equal sets are the same number.
 * A node reads one channel. Its edges, in the order of their messages, lead to this channel or a later one; `next`
 * leads past the end of the channel. A node always has an edge: channels that must be empty are jumped over.
 * Nodes are numbered after their successors, except within a cycle, whose nodes are numbered together.
 */
export class Store {
  size = 2;
  private channel: Int32Array = Int32Array.of(UNBOUNDED, UNBOUNDED);
  private next: Int32Array = new Int32Array(2);
  /** The length of the longest word in the node's own channel. */
  private height: Int32Array = new Int32Array(2);
  /** The first node of the strongly connected component, or 0 for a node on no cycle. */
  private cycle: Int32Array = new Int32Array(2);
  /** The edges of node n are the pairs (message, target) in `edges`, from `first[n]` up to `first[n + 1]`. */
  private first: Int32Array = new Int32Array(3);
  private edges: Int32Array = new Int32Array(16);
  private readonly memo: IntTable;
  /** Components by their canonical description. */
  readonly components = new Map<string, number>();
  /** Numbers for the pairs of a channel and a message, for the memo. */
  readonly letters: Pairs;
  private readonly labels = new Map<string, number>();
  private unique: Int32Array = new Int32Array(16);

  constructor(readonly meter: Meter) {
    this.memo = new IntTable(meter);
    this.letters = new Pairs(meter);
  }

  /** The channel that a node reads. For NONE and END, it comes after every channel. */
  channelOf(node: ContentSet): ChannelId {
    return this.channel[node];
  }

  /** The length of the longest word that a node has in `channel`, where it begins or which it jumps over. */
  longestWord(node: ContentSet, channel: ChannelId): number {
    return this.channel[node] === channel ? this.height[node] : 0;
  }

  /** Whether a node's words in `channel` are too long to follow by recursion. */
  isDeep(node: ContentSet, channel: ChannelId): boolean {
    return this.longestWord(node, channel) > LONGEST_FOLLOWED;
  }

  /** Whether each of two nodes leads to the other. A node is in a cycle with itself only if it is on one. */
  inOneCycle(a: ContentSet, b: ContentSet): boolean {
    return this.cycle[a] !== 0 && this.cycle[a] === this.cycle[b];
  }

  /** How many edges a node has. `messageAt` and `targetAt` take them by their place. */
  degree(node: ContentSet): number {
    return (this.first[node + 1] - this.first[node]) >> 1;
  }

  messageAt(node: ContentSet, edge: number): MessageId {
    return this.edges[this.first[node] + 2 * edge];
  }

  targetAt(node: ContentSet, edge: number): ContentSet {
    return this.edges[this.first[node] + 2 * edge + 1] as ContentSet;
  }

  /** What remains when the node's own channel ends. */
  nextOf(node: ContentSet): ContentSet {
    return this.next[node] as ContentSet;
  }

  /** The edges of a node that is read as being in `channel`: none if it jumps over it. */
  successors(node: ContentSet, channel = this.channelOf(node)): [MessageId, ContentSet][] {
    return pairsOf(this.edgesOf(node, channel)) as [MessageId, ContentSet][];
  }

  /** The result of an operation, if it has been remembered. */
  recall(operation: Operation, node: ContentSet, argument: number): ContentSet | undefined {
    const known = this.memo.get(operation, node, argument);
    return known < 0 ? undefined : (known as ContentSet);
  }

  remember(operation: Operation, node: ContentSet, argument: number, result: ContentSet): ContentSet {
    this.memo.set(operation, node, argument, result);
    return result;
  }

  /** The node with these edges, whose targets exist already and are not NONE. */
  make(channel: ChannelId, edges: Edges, next: ContentSet): ContentSet {
    if (edges.length === 0) return next;
    this.meter.spend(WORK.makeNode(edgeCount(edges)));
    const known = this.unique[this.slot(channel, edges, next)];
    if (known !== 0) return known as ContentSet;
    let height = 0;
    for (let at = 1; at < edges.length; at += 2) {
      height = Math.max(height, this.channel[edges[at]] === channel ? this.height[edges[at]] : 0);
    }
    return this.add(channel, edges, next, Math.min(height + 1, UNBOUNDED), 0);
  }

  /** Adds a node that is known to be new. */
  add(channel: ChannelId, edges: Edges, next: ContentSet, height: number, cycle: number): ContentSet {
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
    return node as ContentSet;
  }

  /** `successors` as a flat list, for the operations of this folder. */
  edgesOf(node: ContentSet, channel = this.channelOf(node)): Edges {
    const list: Edges = [];
    if (this.channel[node] !== channel) return list;
    for (let at = this.first[node]; at < this.first[node + 1]; at++) list.push(this.edges[at]);
    return list;
  }

  /** What remains after a message of `channel`. */
  after(node: ContentSet, channel: ChannelId, message: MessageId): ContentSet {
    if (this.channel[node] !== channel) return NONE;
    for (let at = this.first[node]; at < this.first[node + 1]; at += 2) {
      if (this.edges[at] === message) return this.edges[at + 1] as ContentSet;
    }
    return NONE;
  }

  /** What remains when `channel` ends. */
  exit(node: ContentSet, channel: ChannelId): ContentSet {
    return this.channel[node] === channel ? this.nextOf(node) : node;
  }

  /** A number for the arguments of an operation, for the memo. */
  label(text: string): number {
    if (!this.labels.has(text)) this.labels.set(text, this.labels.size);
    return this.labels.get(text)!;
  }

  private slot(channel: ChannelId, edges: Edges, next: number): number {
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
    this.unique = meter.allocate(Int32Array, 2 * length, 4 * length);
    for (let node = 2; node < this.size - 1; node++) {
      this.unique[this.slot(this.channel[node], this.edgesOf(node as ContentSet), this.next[node])] = node;
    }
  }
}
