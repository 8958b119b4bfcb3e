// The automaton of one channel as plain arrays, in which form it can be changed.
import type { ChannelId } from '../semantics/system.js';
import { WORK } from '../support/costs.js';
import { Pairs } from '../support/int-table.js';
import { edgeCount, type Edges } from './edges.js';
import type { ContentSet, Store } from './store.js';

/**
 * An automaton over one channel, under construction. State 0 is the start. `edges[s]` lead to states, and
 * `exits[s]` is the node that follows when the channel ends in state s.
 */
export interface Layer {
  edges: Edges[];
  exits: ContentSet[];
}

/** Unfolds the part of a node that reads `channel`. */
export function layerOf(store: Store, root: ContentSet, channel: ChannelId): Layer {
  const numbers = new Map([[root, 0]]);
  const layer: Layer = { edges: [], exits: [] };
  for (const node of numbers.keys()) {
    const edges: Edges = [];
    const degree = store.channelOf(node) === channel ? store.degree(node) : 0;
    for (let edge = 0; edge < degree; edge++) {
      const target = store.targetAt(node, edge);
      if (!numbers.has(target)) numbers.set(target, numbers.size);
      edges.push(store.messageAt(node, edge), numbers.get(target)!);
    }
    store.meter.spend(WORK.unfoldNode(degree));
    layer.edges.push(edges);
    layer.exits.push(store.exit(node, channel));
  }
  return layer;
}

/** Splits classes of states by the classes of their successors, for some rounds or until nothing splits (Moore). */
export function refine(store: Store, { edges }: Layer, colours: number[], rounds: number): number[] {
  let classes = renumber(colours);
  let count = new Set(classes).size;
  for (let round = 0; round < rounds && count < classes.length; round++) {
    const table = new Pairs(store.meter);
    const before = classes;
    const signatures = edges.map((list, state) => {
      let signature = table.number(0, before[state]);
      for (let at = 0; at < list.length; at += 2)
        signature = table.number(table.number(signature + 1, list[at]) + 1, before[list[at + 1]]);
      store.meter.spend(WORK.refineState(edgeCount(list)));
      return signature;
    });
    classes = renumber(signatures);
    const split = new Set(classes).size;
    if (split === count) break;
    count = split;
  }
  return classes;
}

/** Numbers values from 0 in the order in which they first come, so that the start stays state 0. */
export function renumber<T>(values: T[]): number[] {
  const numbers = new Map<T, number>();
  return values.map((value) => {
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return numbers.get(value)!;
  });
}
