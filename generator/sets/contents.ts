// Questions about the contents in a set.
import { type ChannelId, type Content, EMPTY, type MessageId } from '../semantics/system.js';
import { WORK } from '../support/costs.js';
import { Pairs } from '../support/int-table.js';
import { product } from './combine.js';
import { filterEdges } from './edges.js';
import { intern } from './intern.js';
import type { Layer } from './layer.js';
import { type ContentSet, END, NONE, Operation, type Store } from './store.js';
import { atChannel } from './transform.js';

/** Puts a word of one channel before a set of later channels. */
export function prefixed(store: Store, channel: ChannelId, word: MessageId[], rest: ContentSet): ContentSet {
  for (let at = word.length - 1; at >= 0; at--) rest = store.make(channel, [word[at], rest], NONE);
  return rest;
}

export function contains(store: Store, set: ContentSet, content: Content): boolean {
  let node = set;
  content.forEach((word, channel) => {
    for (const message of word) node = store.after(node, channel, message);
    node = store.exit(node, channel);
    store.meter.spend(WORK.readWord(word.length));
  });
  return node === END;
}

/** Membership in an automaton of one channel. */
export function acceptsWord(store: Store, words: ContentSet, word: MessageId[]): boolean {
  const channel = store.channelOf(words);
  let node = words;
  for (const message of word) node = store.after(node, channel, message);
  return store.exit(node, channel) === END;
}

/** A short content of a set that is not empty. */
export function sample(store: Store, set: ContentSet, channels: number): Content {
  const reached = new Map([[set, { from: NONE, message: EMPTY }]]);
  for (const node of reached.keys()) {
    if (node === END) break;
    store.meter.spend(WORK.sampleNode(store.degree(node)));
    const ending: [MessageId, ContentSet] = [EMPTY, store.nextOf(node)];
    for (const [message, target] of [ending, ...store.successors(node)]) {
      if (target !== NONE && !reached.has(target)) reached.set(target, { from: node, message });
    }
  }
  const content = Array.from({ length: channels }, (): number[] => []);
  for (let link = reached.get(END)!; link.from !== NONE; link = reached.get(link.from)!) {
    if (link.message !== EMPTY) content[store.channelOf(link.from)].push(link.message);
  }
  return content.map((word) => word.reverse());
}

const ONLY_EMPTY = [EMPTY];

/** For each channel, the heads that it has in some content of a set that is not empty, in ascending order. */
export function possibleHeads(store: Store, set: ContentSet, channels: number): MessageId[][] {
  const messages = new Map<number, Set<number>>();
  // Running sums of `jumps` count the paths that leave each channel empty.
  const jumps = new Int32Array(channels + 1);
  const entered = new Set<ContentSet>();
  const inside = new Set<ContentSet>();
  const enter = (from: ChannelId, node: ContentSet): void => {
    if (node === NONE) return;
    jumps[from]++;
    jumps[Math.min(store.channelOf(node), channels)]--;
    if (node !== END) entered.add(node);
  };

  enter(0, set);
  for (const root of entered) {
    const channel = store.channelOf(root);
    if (!messages.has(channel)) messages.set(channel, new Set());
    for (let edge = 0; edge < store.degree(root); edge++) messages.get(channel)!.add(store.messageAt(root, edge));
    enter(channel, store.nextOf(root));
    for (const stack = [root]; stack.length > 0;) {
      const node = stack.pop()!;
      store.meter.spend(WORK.scanNodeForHeads(store.degree(node)));
      enter(channel + 1, store.nextOf(node));
      for (let edge = 0; edge < store.degree(node); edge++) {
        const target = store.targetAt(node, edge);
        if (store.channelOf(target) !== channel) enter(channel + 1, target);
        else if (!inside.has(target)) {
          inside.add(target);
          stack.push(target);
        }
      }
    }
  }

  const heads: number[][] = [];
  store.meter.spend(WORK.listHeads(channels));
  for (let channel = 0, paths = 0; channel < channels; channel++) {
    paths += jumps[channel];
    const found = messages.get(channel);
    heads.push(found ? [...(paths > 0 ? found.add(EMPTY) : found)].sort((a, b) => a - b) : ONLY_EMPTY);
  }
  return heads;
}

/** The contents in which a channel has one of these heads, given in ascending order. */
export function restrictHeads(store: Store, set: ContentSet, channel: ChannelId, heads: MessageId[]): ContentSet {
  return atChannel(store, set, channel, Operation.Heads, store.label(`${channel} ${heads.join()}`), (node) => {
    store.meter.tick(store.degree(node) * heads.length);
    const edges = filterEdges(store.edgesOf(node, channel), (message) => heads.includes(message));
    return store.make(channel, edges, heads[0] === EMPTY ? store.exit(node, channel) : NONE);
  });
}

/** The contents in which a channel holds a word of `words`, an automaton of that channel alone. */
export function restrictWords(store: Store, set: ContentSet, channel: ChannelId, words: ContentSet): ContentSet {
  const keepIfEnded = (exit: ContentSet, end: ContentSet): ContentSet => (end === END ? exit : NONE);
  return atChannel(store, set, channel, Operation.Words, store.label(`${channel} ${words}`), (node) =>
    intern(store, channel, product(store, channel, node, words, Operation.Intersection, keepIfEnded)),
  );
}

/** The contents in which a channel holds at least `length` messages or, without `atLeast`, fewer. */
export function restrictLength(
  store: Store,
  set: ContentSet,
  channel: ChannelId,
  length: number,
  atLeast: boolean,
): ContentSet {
  function restrict(root: ContentSet): ContentSet {
    if (store.longestWord(root, channel) < length) return atLeast ? NONE : root;
    // A state is a node with the number of messages read, up to `length`.
    const pairs = new Pairs(store.meter);
    pairs.number(root, 0);
    const layer: Layer = { edges: [], exits: [] };
    for (let pair = 0; pair < pairs.list.length; pair += 2) {
      const [node, count] = [pairs.list[pair] as ContentSet, pairs.list[pair + 1]];
      const longer = atLeast || count + 1 < length ? store.successors(node, channel) : [];
      store.meter.spend(WORK.unfoldNode(longer.length));
      layer.edges.push(longer.flatMap(([message, rest]) => [message, pairs.number(rest, Math.min(count + 1, length))]));
      layer.exits.push(atLeast === count >= length ? store.exit(node, channel) : NONE);
    }
    return intern(store, channel, layer);
  }
  return atChannel(store, set, channel, Operation.Length, store.label(`${channel} ${length} ${atLeast}`), restrict);
}

/** The set of one content. */
export function singleton(store: Store, content: Content): ContentSet {
  return content.reduceRight((rest, word, channel) => prefixed(store, channel, word, rest), END);
}

/** The nodes that some sets lead to, themselves included, apart from NONE and END. Successors come first. */
export function reachableNodes(store: Store, roots: ContentSet[]): ContentSet[] {
  const reached = new Set([NONE, END, ...roots]);
  for (const node of reached) {
    reached.add(store.nextOf(node));
    for (let edge = 0; edge < store.degree(node); edge++) reached.add(store.targetAt(node, edge));
    store.meter.tick(store.degree(node));
  }
  return Array.from(Int32Array.from(reached).sort().subarray(2)) as ContentSet[];
}
