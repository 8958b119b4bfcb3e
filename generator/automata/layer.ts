import { Pairs } from '../support/int-table.js';
import type { Store } from './store.js';

/**
 * An automaton over one channel, under construction. State 0 is the start. `edges[s]` are pairs (message, state), and
 * `exits[s]` is the node that follows when the channel ends in state s.
 */
export interface Layer {
  edges: number[][];
  exits: number[];
}

/** Unfolds the part of a node that reads `channel`. */
export function layerOf(store: Store, root: number, channel: number): Layer {
  const numbers = new Map([[root, 0]]);
  const layer: Layer = { edges: [], exits: [] };
  for (const node of numbers.keys()) {
    const edges = store.edgesOf(node, channel);
    for (let at = 1; at < edges.length; at += 2) {
      if (!numbers.has(edges[at])) numbers.set(edges[at], numbers.size);
      edges[at] = numbers.get(edges[at])!;
    }
    store.meter.spend(10 + 2 * edges.length);
    layer.edges.push(edges);
    layer.exits.push(store.exit(node, channel));
  }
  return layer;
}

export function targetsOf(edges: number[]): number[] {
  const targets: number[] = [];
  for (let at = 1; at < edges.length; at += 2) targets.push(edges[at]);
  return targets;
}

/** Splits classes of states by the classes of their successors, for some rounds or until nothing splits (Moore). */
export function refine(store: Store, { edges }: Layer, colours: number[], rounds: number): number[] {
  let classes = renumber(colours);
  let count = new Set(classes).size;
  for (let round = 0; round < rounds && count < classes.length; round++) {
    const table = new Pairs();
    const before = classes;
    const signatures = edges.map((list, state) => {
      let signature = table.number(0, before[state]);
      for (let at = 0; at < list.length; at += 2)
        signature = table.number(table.number(signature + 1, list[at]) + 1, before[list[at + 1]]);
      store.meter.spend(10 + 3 * list.length);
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
