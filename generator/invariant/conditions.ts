// Conditions on channel contents, from which violations and targets are built.
import { acceptsWord, restrictHeads, restrictLength, restrictWords } from '../sets/contents.js';
import { fromExpression } from '../sets/from-expression.js';
import { type ContentSet, NONE, type Store } from '../sets/store.js';
import type { Goal } from '../semantics/goal.js';
import { partnersOf, type Projection } from '../semantics/projection.js';
import { type ChannelId, EMPTY, type MessageId, type Move, RECEIVE, SEND, type StateId } from '../semantics/system.js';
import { groupBy } from '../support/group-by.js';

/** What a violation needs of one channel. */
export interface Condition {
  channel: ChannelId;
  /** A test and not a table: with a table for each state, memory would grow with the states times the messages. */
  allows: (head: MessageId) => boolean;
  /** Lists the heads that it allows, in ascending order. */
  heads: () => MessageId[];
  /** If the head does not say it all, the automaton of the allowed words. */
  words: ContentSet | undefined;
  /** Whether the channel must be full or must have room, if either. */
  full: boolean | undefined;
}

/** One way to violate a goal. */
export type Way = Condition[];

/** Makes and tests conditions on the channels that a projection keeps. A forgotten channel may hold anything. */
export class Conditions {
  constructor(
    readonly projection: Projection,
    readonly store: Store,
  ) {}

  onHead(channel: ChannelId, fits: (head: MessageId) => boolean, full?: boolean): Condition {
    const { sent, capacity } = this.projection.channels[channel];
    const allows = (head: MessageId): boolean => (head === EMPTY || (capacity > 0 && head < sent)) && fits(head);
    const heads = (): MessageId[] => {
      const listed: MessageId[] = [];
      for (let head = EMPTY; head < sent; head++) if (allows(head)) listed.push(head);
      this.store.meter.tick(sent);
      return listed;
    };
    this.store.meter.tick(1);
    return { channel, allows, heads, words: undefined, full };
  }

  withRoom(channel: ChannelId): Condition {
    return this.onHead(channel, () => true, false);
  }

  matching(expressions: Goal['expressions']): Way {
    const { projection, store } = this;
    const way: Way = [];
    store.meter.tick(expressions.size);
    for (const [original, expression] of expressions) {
      const channel = projection.channelHere[original];
      if (channel < 0) continue;
      const words = fromExpression(store, expression, channel, projection.channels[channel]);
      const fits = (head: MessageId): boolean =>
        (head === EMPTY ? store.exit(words, channel) : store.after(words, channel, head)) !== NONE;
      const onlyEmpty = store.channelOf(words) !== channel;
      way.push({ ...this.onHead(channel, fits), words: onlyEmpty ? undefined : words });
    }
    return way;
  }

  /** The way, if any, for all of these moves of the whole protocol to wait; if `filled`, each at a message. */
  blocking(moves: Move[], filled: boolean): Way[] {
    const { whole, channelHere } = this.projection;
    const way: Way = [];
    for (const [channel, own] of groupBy(moves, (move) => move.channel)) {
      const { sent, capacity } = whole.channels[channel];
      const taken = new Set(own.flatMap(({ kind, message }) => (kind === RECEIVE && message < sent ? message : [])));
      const full = capacity > 0 && own.some(({ kind }) => kind === SEND);
      if ((filled || full) && (taken.size === sent || capacity === 0)) return [];
      const fits = (head: MessageId): boolean => (head === EMPTY ? !filled && !full : !taken.has(head));
      if (channelHere[channel] >= 0) way.push(this.onHead(channelHere[channel], fits, full || undefined));
    }
    return [way];
  }

  /** Whether a move of the projection sends on a channel of capacity 0 to a visible machine that can receive it. */
  hasPartner(move: Move, states: ArrayLike<StateId>): boolean {
    const { whole, machineHere } = this.projection;
    const origin = move.origin ?? move;
    if (origin.kind !== SEND || whole.channels[origin.channel].capacity !== 0) return false;
    const wholeStates = move.origin ? machineHere.map((here) => (here < 0 ? -1 : states[here])) : states;
    return partnersOf(whole, wholeStates, origin).length > 0;
  }

  fits(way: Way, head: (channel: ChannelId) => MessageId, word: (channel: ChannelId) => MessageId[]): boolean {
    let at = 0;
    for (; at < way.length; at++) {
      const { channel, allows, words, full } = way[at];
      if (!allows(head(channel))) break;
      if (words !== undefined && !acceptsWord(this.store, words, word(channel))) break;
      if (full !== undefined && full !== word(channel).length >= this.projection.channels[channel].capacity) break;
    }
    this.store.meter.tick(at);
    return at === way.length;
  }

  /** The contents of a set that fit a way, given the heads that the set allows in each channel. */
  restrict(set: ContentSet, way: Way, possible: MessageId[][]): ContentSet {
    const { store, projection } = this;
    for (const { channel, allows, words, full } of way) {
      const heads = possible[channel].filter(allows);
      if (words !== undefined) set = restrictWords(store, set, channel, words);
      else if (heads.length < possible[channel].length) set = restrictHeads(store, set, channel, heads);
      if (full !== undefined) set = restrictLength(store, set, channel, projection.channels[channel].capacity, full);
    }
    return set;
  }
}
