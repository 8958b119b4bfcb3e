// Widening: enlarges a set of contents so that a growing sequence of sets comes to an end.
import type { ChannelId } from '../semantics/system.js';
import { components } from '../support/components.js';
import { STACK, WORK } from '../support/costs.js';
import { Pairs } from '../support/int-table.js';
import { reachableNodes } from './contents.js';
import { determinise } from './determinise.js';
import { intern } from './intern.js';
import { pairsOf, targetsOf } from './edges.js';
import { type Layer, layerOf, refine, renumber } from './layer.js';
import { type ContentSet, END, NONE, type Store } from './store.js';
import { mapLayer } from './transform.js';

/** How much widening keeps of one channel. */
export interface Precision {
  /** Words up to this length are left alone. */
  slack: number;
  /** Merged states have the same scattered subwords up to this length ahead of them. */
  subwords: number;
  /** Merged states agree to this depth. */
  depth: number;
}

/**
 * Enlarges sets by merging the states of their automata that look alike, one channel at a time from the last.
 * One precision has finitely many results, so a fixpoint that widens always ends.
 */
export function widener(store: Store, precision: Precision[]): (set: ContentSet) => ContentSet {
  const widened = new Map<ContentSet, ContentSet>();
  const withWideExits = new Map<ContentSet, ContentSet>();

  function widenExits(node: ContentSet): ContentSet {
    if (!withWideExits.has(node)) {
      store.meter.descend(STACK.widenExits);
      withWideExits.set(node, mapLayer(store, node, widen, widenExits));
      store.meter.ascend(STACK.widenExits);
    }
    return withWideExits.get(node)!;
  }

  function widen(set: ContentSet): ContentSet {
    if (set === NONE || set === END) return set;
    const known = widened.get(set);
    if (known !== undefined) return known;
    store.meter.spend(WORK.widenNode);
    const channel = store.channelOf(set);
    store.meter.descend(STACK.widen);
    const node = widenExits(set);
    store.meter.ascend(STACK.widen);
    const result =
      store.longestWord(node, channel) <= precision[channel].slack
        ? node
        : merge(store, node, channel, precision[channel]);
    widened.set(set, result);
    return result;
  }
  return widen;
}

function merge(store: Store, node: ContentSet, channel: ChannelId, { subwords, depth }: Precision): ContentSet {
  const layer = layerOf(store, node, channel);
  const classes = refine(store, layer, colours(store, layer, subwords), depth);
  const merged: Layer = { edges: [], exits: [] };
  classes.forEach((group, state) => {
    merged.exits[group] = layer.exits[state];
    const edges = (merged.edges[group] ??= []);
    for (const [message, target] of pairsOf(layer.edges[state])) edges.push(message, classes[target]);
  });
  return merged.exits.length === classes.length ? node : determinise(store, channel, merged);
}

/**
 * States start apart if they differ in being first, in what follows the channel, in what can still follow it, or in the
 * scattered subwords still ahead. The third keeps the ties between this channel and the later ones, and the fourth keeps
 * phases such as a* b* a* from folding into one loop.
 */
function colours(store: Store, { edges, exits }: Layer, subwordLength: number): number[] {
  const successors = edges.map(targetsOf);
  const groups = components(successors);
  // For each state, all that `own` gives for the states that it can reach.
  function ahead(own: (state: number) => number[]): number[][] {
    const result: number[][] = [];
    for (const group of groups) {
      const items = new Set<number>();
      for (const state of group) {
        for (const item of own(state)) items.add(item);
        for (const successor of successors[state]) for (const item of result[successor] ?? []) items.add(item);
        store.meter.spend(WORK.lookAhead(successors[state].length, items.size));
      }
      const sorted = [...items].sort((a, b) => a - b);
      for (const state of group) result[state] = sorted;
    }
    return result;
  }

  const laterExits = ahead((state) => (exits[state] === NONE ? [] : [exits[state]]));
  // A subword is the number of the pair of its first message and its rest, plus one. Zero is the empty one.
  const words = new Pairs(store.meter);
  let subwords = exits.map(() => [0]);
  for (let length = 0; length < subwordLength; length++) {
    const shorter = subwords;
    const longer = (state: number): number[] =>
      pairsOf(edges[state]).flatMap(([message, target]) =>
        shorter[target].map((rest) => 1 + words.number(message, rest)),
      );
    subwords = ahead((state) => [0, ...longer(state)]);
  }
  return renumber(
    exits.map((exit, state) => (state === 0 ? '' : `${exit} ${laterExits[state].join()} ${subwords[state].join()}`)),
  );
}

/** The roughest widening: each channel may hold any word over the messages that the set has in it somewhere. */
export function roughen(store: Store, set: ContentSet): ContentSet {
  const letters = new Map<ChannelId, Set<number>>();
  for (const node of reachableNodes(store, [set])) {
    const own = letters.get(store.channelOf(node)) ?? new Set();
    for (let edge = 0; edge < store.degree(node); edge++) own.add(store.messageAt(node, edge));
    store.meter.spend(WORK.unfoldNode(store.degree(node)));
    letters.set(store.channelOf(node), own);
  }
  return [...letters]
    .sort(([a], [b]) => b - a)
    .reduce((rest, [channel, own]) => {
      const loops = [...own].sort((a, b) => a - b).flatMap((message) => [message, 0]);
      return intern(store, channel, { edges: [loops], exits: [rest] });
    }, END);
}
