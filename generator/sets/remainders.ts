// Operations on a folded set that go place by place.
import type { MessageId } from '../semantics/system.js';
import { WORK } from '../support/costs.js';
import { pairsOf } from './edges.js';
import { intern } from './intern.js';
import { layerOf } from './layer.js';
import { type ContentSet, END, NONE, type Store } from './store.js';

/** For each place, the sets that can remain once those before it have been read. */
export function remaindersOf(store: Store, set: ContentSet, places: number): ContentSet[][] {
  const remainders = [[set]];
  for (let place = 0; place + 1 < places; place++) {
    const reached = new Set(remainders[place]);
    for (const node of reached) {
      if (node === END || store.channelOf(node) !== place) continue;
      store.meter.spend(WORK.unfoldNode(store.degree(node)));
      reached.add(store.nextOf(node));
      for (let edge = 0; edge < store.degree(node); edge++) reached.add(store.targetAt(node, edge));
    }
    remainders.push([...reached].filter((node) => node !== NONE && store.channelOf(node) > place));
  }
  return remainders;
}

/** Lets some letters of each place come anywhere in its words, any number of times. The set has none of them so far. */
export function withLoose(store: Store, set: ContentSet, loose: Set<MessageId>[]): ContentSet {
  if (loose.every(({ size }) => size === 0)) return set;
  const remainders = remaindersOf(store, set, loose.length);
  let later = new Map([[END, END]]);
  for (let place = loose.length - 1; place >= 0; place--) {
    const loosened = remainders[place].map((node): [ContentSet, ContentSet] => {
      const layer = layerOf(store, node, place);
      const edges = layer.edges.map((list, state) => {
        const loops = [...loose[place]].map((message) => [message, state]);
        return [...pairsOf(list), ...loops].sort(([a], [b]) => a - b).flat();
      });
      return [node, intern(store, place, { edges, exits: layer.exits.map((exit) => later.get(exit) ?? NONE) })];
    });
    later = new Map(loosened);
  }
  return later.get(set)!;
}
