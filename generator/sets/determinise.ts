// The subset construction.
import type { ChannelId } from '../semantics/system.js';
import { BYTES, WORK } from '../support/costs.js';
import { union } from './combine.js';
import { edgeCount, type Edges } from './edges.js';
import { intern } from './intern.js';
import type { Layer } from './layer.js';
import { type ContentSet, NONE, type Store } from './store.js';

const ascending = (a: number, b: number): number => a - b;

/** The node of a layer that may be nondeterministic, with its edges in any order (the subset construction). */
export function determinise(store: Store, channel: ChannelId, layer: Layer, starts = [0]): ContentSet {
  return intern(store, channel, subsetsOf(store, layer, starts));
}

/** The deterministic layer, as the construction leaves it. */
export function subsetsOf(store: Store, layer: Layer, starts = [0]): Layer {
  const subsets = [starts];
  const numbers = new Map([[starts.join(), 0]]);
  const result: Layer = { edges: [], exits: [] };
  let held = 0;
  for (const subset of subsets) {
    const byMessage = new Map<number, Set<number>>();
    let exit = NONE;
    for (const state of subset) {
      const list = layer.edges[state];
      exit = union(store, exit, layer.exits[state]);
      for (let at = 0; at < list.length; at += 2) {
        byMessage.set(list[at], (byMessage.get(list[at]) ?? new Set<number>()).add(list[at + 1]));
      }
      store.meter.spend(WORK.joinSubset(edgeCount(list)));
    }
    const edges: Edges = [];
    for (const message of [...byMessage.keys()].sort(ascending)) {
      const targets = [...byMessage.get(message)!].sort(ascending);
      const key = targets.join();
      if (!numbers.has(key)) numbers.set(key, subsets.push(targets) - 1);
      edges.push(message, numbers.get(key)!);
    }
    const bytes = BYTES.subset(subset.length, edgeCount(edges));
    held += bytes;
    store.meter.hold(bytes);
    store.meter.spend(WORK.addSubset(edgeCount(edges)));
    result.edges.push(edges);
    result.exits.push(exit);
  }
  store.meter.hold(-held);
  return result;
}
