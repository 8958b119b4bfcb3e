// Questions about the contents in a set.
import { type Content, EMPTY } from '../model/system.js';
import { product } from './combine.js';
import { intern } from './intern.js';
import { END, NONE, Operation, type Store } from './store.js';
import { atChannel } from './transform.js';

/** Puts a word of one channel before a set of later channels. */
export function prefixed(store: Store, channel: number, word: number[], rest: number): number {
  for (let at = word.length - 1; at >= 0; at--) rest = store.make(channel, [word[at], rest], NONE);
  return rest;
}

export function contains(store: Store, set: number, content: Content): boolean {
  let node = set;
  content.forEach((word, channel) => {
    for (const message of word) node = store.after(node, channel, message);
    node = store.exit(node, channel);
    store.meter.spend(2 + word.length);
  });
  return node === END;
}

/** Membership in an automaton of one channel. */
export function acceptsWord(store: Store, words: number, word: number[]): boolean {
  const channel = store.channel[words];
  let node = words;
  for (const message of word) node = store.after(node, channel, message);
  return store.exit(node, channel) === END;
}

/** A short content of a set that is not empty. */
export function sample(store: Store, set: number, channels: number): Content {
  const reached = new Map([[set, { from: NONE, message: EMPTY }]]);
  for (const node of reached.keys()) {
    if (node === END) break;
    const edges = [EMPTY, store.next[node], ...store.edgesOf(node)];
    store.meter.spend(10 + edges.length);
    for (let at = 0; at < edges.length; at += 2) {
      if (edges[at + 1] !== NONE && !reached.has(edges[at + 1]))
        reached.set(edges[at + 1], { from: node, message: edges[at] });
    }
  }
  const content = Array.from({ length: channels }, (): number[] => []);
  for (let link = reached.get(END)!; link.from !== NONE; link = reached.get(link.from)!) {
    if (link.message !== EMPTY) content[store.channel[link.from]].push(link.message);
  }
  return content.map((word) => word.reverse());
}

const ONLY_EMPTY = [EMPTY];

/** For each channel, the heads that it has in some content of a set that is not empty, in ascending order. */
export function possibleHeads(store: Store, set: number, channels: number): number[][] {
  const messages = new Map<number, Set<number>>();
  // Running sums of `jumps` count the paths that leave each channel empty.
  const jumps = new Int32Array(channels + 1);
  const entered = new Set<number>();
  const inside = new Set<number>();
  const enter = (from: number, node: number): void => {
    if (node === NONE) return;
    jumps[from]++;
    jumps[Math.min(store.channel[node], channels)]--;
    if (node !== END) entered.add(node);
  };

  enter(0, set);
  for (const root of entered) {
    const channel = store.channel[root];
    if (!messages.has(channel)) messages.set(channel, new Set());
    for (let at = store.first[root]; at < store.first[root + 1]; at += 2) messages.get(channel)!.add(store.edges[at]);
    enter(channel, store.next[root]);
    for (const stack = [root]; stack.length > 0;) {
      const node = stack.pop()!;
      store.meter.spend(15 + store.first[node + 1] - store.first[node]);
      enter(channel + 1, store.next[node]);
      for (let at = store.first[node] + 1; at < store.first[node + 1]; at += 2) {
        const target = store.edges[at];
        if (store.channel[target] !== channel) enter(channel + 1, target);
        else if (!inside.has(target)) {
          inside.add(target);
          stack.push(target);
        }
      }
    }
  }

  const heads: number[][] = [];
  store.meter.spend(20 + channels);
  for (let channel = 0, paths = 0; channel < channels; channel++) {
    paths += jumps[channel];
    const found = messages.get(channel);
    heads.push(found ? [...(paths > 0 ? found.add(EMPTY) : found)].sort((a, b) => a - b) : ONLY_EMPTY);
  }
  return heads;
}

/** The contents in which a channel has one of these heads, given in ascending order. */
export function restrictHeads(store: Store, set: number, channel: number, heads: number[]): number {
  return atChannel(store, set, channel, Operation.Heads, store.label(`${channel} ${heads.join()}`), (node) => {
    const edges = store.edgesOf(node, channel).filter((_, at, all) => heads.includes(all[at & ~1]));
    return store.make(channel, edges, heads[0] === EMPTY ? store.exit(node, channel) : NONE);
  });
}

/** The contents in which a channel holds a word of `words`, an automaton of that channel alone. */
export function restrictWords(store: Store, set: number, channel: number, words: number): number {
  const keepIfEnded = (exit: number, end: number): number => (end === END ? exit : NONE);
  return atChannel(store, set, channel, Operation.Words, store.label(`${channel} ${words}`), (node) =>
    intern(store, channel, product(store, channel, node, words, Operation.Intersection, keepIfEnded)),
  );
}
