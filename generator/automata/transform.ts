import { intern } from './intern.js';
import { layerOf } from './layer.js';
import { NONE, type Operation, type Store, UNBOUNDED } from './store.js';

/** Replaces each node at which `channel` begins, and keeps the channels before it. `argument` keys the memo. */
export function atChannel(
  store: Store,
  root: number,
  channel: number,
  operation: Operation,
  argument: number,
  replace: (node: number) => number,
): number {
  function visit(node: number): number {
    if (node === NONE) return NONE;
    const known = store.memo.get(operation, node, argument);
    if (known >= 0) return known;
    store.meter.spend(12);
    return store.memo.set(
      operation,
      node,
      argument,
      store.channel[node] >= channel ? replace(node) : mapLayer(store, node, visit, visit),
    );
  }
  return visit(root);
}

/**
 * Rebuilds a node's own channel with each exit replaced. On a finite layer this goes one node at a time,
 * and `inner` must do the same for a successor in the channel.
 */
export function mapLayer(
  store: Store,
  node: number,
  exit: (node: number) => number,
  inner: (node: number) => number,
): number {
  const channel = store.channel[node];
  if (store.height[node] === UNBOUNDED) {
    const { edges, exits } = layerOf(store, node, channel);
    const replaced = exits.map(exit);
    return replaced.every((value, at) => value === exits[at])
      ? node
      : intern(store, channel, { edges, exits: replaced });
  }
  const edges: number[] = [];
  for (let at = store.first[node]; at < store.first[node + 1]; at += 2) {
    const old = store.edges[at + 1];
    const target = store.channel[old] === channel ? inner(old) : exit(old);
    if (target !== NONE) edges.push(store.edges[at], target);
  }
  return store.make(channel, edges, exit(store.next[node]));
}
