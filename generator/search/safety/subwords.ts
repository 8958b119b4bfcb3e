// Contents as words over all channels at once, ordered by "is a scattered subword of".
import { nodeWithLoops } from '../../sets/intern.js';
import { type ContentSet, END, NONE, type Store } from '../../sets/store.js';
import type { Way } from '../../invariant/violations.js';
import type { Projection } from '../../semantics/projection.js';
import { type ChannelId, combinations, EMPTY, type MessageId } from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { BYTES, STACK, WORK } from '../../support/costs.js';
import { groupBy } from '../../support/group-by.js';

/** One character for each message, the channels in order. */
export type Word = string;

/** The UTF-16 units, but for the last, which separates words in keys. */
const MOST_LETTERS = 0xffff;

/** Gives every message that is sent on each channel its own character. */
export class Alphabet {
  /** The code of each channel's first message, and then the number of codes. */
  readonly offsets = [0];
  readonly channelOf: number[] = [];

  constructor(projection: Projection, meter: Meter) {
    projection.channels.forEach(({ sent }, channel) => {
      for (let message = 0; message < sent; message++) this.channelOf.push(channel);
      this.offsets.push(this.channelOf.length);
    });
    if (this.channelOf.length > MOST_LETTERS) meter.budget.exhaust();
  }

  /** Where in a word the messages of a channel begin. */
  start(word: Word, channel: ChannelId): number {
    let at = 0;
    while (at < word.length && word.charCodeAt(at) < this.offsets[channel]) at++;
    return at;
  }

  letter(channel: ChannelId, message: MessageId): Word {
    return String.fromCharCode(this.offsets[channel] + message);
  }
}

export function isSubword(short: Word, long: Word): boolean {
  let matched = 0;
  for (let at = 0; matched < short.length && short.length - matched <= long.length - at; at++) {
    if (short.charCodeAt(matched) === long.charCodeAt(at)) matched++;
  }
  return matched === short.length;
}

/** Words such that every content that fits the way has one of them as a subword. */
export function* leastWords(store: Store, alphabet: Alphabet, way: Way): Generator<Word> {
  const byChannel = [...groupBy(way, ({ channel }) => channel)].sort(([a], [b]) => a - b);
  const choices = byChannel.map(([channel, conditions]) => {
    const allAllow = (head: MessageId): boolean => conditions.every(({ allows }) => allows(head));
    const { heads, words } = conditions.at(-1)!;
    store.meter.tick(conditions.length);
    if (allAllow(EMPTY)) return [''];
    if (words !== undefined) return leastOfAutomaton(store, alphabet, words, channel);
    return heads()
      .filter(allAllow)
      .map((head) => alphabet.letter(channel, head));
  });
  for (const parts of combinations(choices)) yield parts.join('');
}

/** Breadth first, dropping a word when a subword of it has reached the same state. */
function leastOfAutomaton(store: Store, alphabet: Alphabet, root: ContentSet, channel: ChannelId): Word[] {
  const reached = new Map([[root, ['']]]);
  const queue = [{ node: root, word: '' }];
  const found: Word[] = [];
  for (const { node, word } of queue) {
    if (store.exit(node, channel) === END) {
      found.push(word);
      continue;
    }
    for (const [message, target] of store.successors(node, channel)) {
      if (alphabet.offsets[channel] + message >= alphabet.offsets[channel + 1]) continue;
      const longer = word + alphabet.letter(channel, message);
      const others = reached.get(target) ?? [];
      store.meter.spend(WORK.extendLeastWord(others.length));
      if (others.some((other) => isSubword(other, longer))) continue;
      reached.set(target, [...others, longer]);
      queue.push({ node: target, word: longer });
    }
  }
  return found;
}

/** Builds the set of the contents, over some letters, that have none of some words as a subword. */
export class Avoider {
  private readonly memo = new Map<string, ContentSet>();
  private readonly letterSets = new Map<string, number>();

  constructor(
    private readonly store: Store,
    private readonly alphabet: Alphabet,
    private readonly meter: Meter,
  ) {}

  /** No word of `words` may be a subword of another, and `letters` are in order. */
  avoiding(words: Word[], letters: Word): ContentSet {
    if (words.includes('')) return NONE;
    if (letters === '') return END;
    const { alphabet, store } = this;
    if (!this.letterSets.has(letters)) this.letterSets.set(letters, this.letterSets.size);
    const key = `${this.letterSets.get(letters)}:${words.sort().join('\uffff')}`;
    this.meter.spend(WORK.findAvoider(words.length));
    const known = this.memo.get(key);
    if (known !== undefined) return known;

    this.meter.tick(letters.length);
    this.meter.descend(STACK.avoider);
    const channel = alphabet.channelOf[letters.charCodeAt(0)];
    const split = alphabet.start(letters, channel + 1);
    const later = words.filter((word) => word.charCodeAt(0) >= alphabet.offsets[channel + 1]);
    const next = this.avoiding(later, letters.slice(split));
    const edges: [MessageId, ContentSet | undefined][] = [];
    for (const letter of letters.slice(0, split).split('')) {
      const advanced = words.filter((word) => word[0] === letter).map((word) => word.slice(1));
      const message = letter.charCodeAt(0) - alphabet.offsets[channel];
      this.meter.spend(WORK.advanceAvoider(words.length, advanced.length));
      if (advanced.length === 0) edges.push([message, undefined]);
      if (advanced.length === 0 || advanced.includes('')) continue;
      const others = words.filter((word) => word[0] !== letter && !advanced.some((rest) => isSubword(rest, word)));
      edges.push([message, this.avoiding([...advanced, ...others], letters)]);
    }
    this.meter.ascend(STACK.avoider);
    const node = nodeWithLoops(store, channel, edges, next);
    this.meter.hold(BYTES.avoider(key.length));
    this.memo.set(key, node);
    return node;
  }
}
