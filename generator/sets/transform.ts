// Rebuilds the part of a set that belongs to one channel.
import type { ChannelId } from '../semantics/system.js';
import { STACK, WORK } from '../support/costs.js';
import type { Edges } from './edges.js';
import { intern } from './intern.js';
import { layerOf } from './layer.js';
import { type ContentSet, NONE, type Operation, type Store } from './store.js';

/** Replaces each node at which `channel` begins, and keeps the channels before it. `argument` keys the memo. */
export function atChannel(
  store: Store,
  root: ContentSet,
  channel: ChannelId,
  operation: Operation,
  argument: number,
  replace: (node: ContentSet) => ContentSet,
): ContentSet {
  function visit(node: ContentSet): ContentSet {
    if (node === NONE) return NONE;
    const known = store.recall(operation, node, argument);
    if (known !== undefined) return known;
    store.meter.spend(WORK.rebuildNode);
    store.meter.descend(STACK.rebuild);
    const result = store.channelOf(node) >= channel ? replace(node) : mapLayer(store, node, visit, visit);
    store.meter.ascend(STACK.rebuild);
    return store.remember(operation, node, argument, result);
  }
  return visit(root);
}

/**
 * Rebuilds a node's own channel with each exit replaced. On a shallow layer this goes one node at a time,
 * and `inner` must do the same for a successor in the channel.
 */
export function mapLayer(
  store: Store,
  node: ContentSet,
  exit: (node: ContentSet) => ContentSet,
  inner: (node: ContentSet) => ContentSet,
): ContentSet {
  const channel = store.channelOf(node);
  if (store.isDeep(node, channel)) {
    const { edges, exits } = layerOf(store, node, channel);
    store.meter.descend(STACK.mapLoops);
    const replaced = exits.map(exit);
    store.meter.ascend(STACK.mapLoops);
    return replaced.every((value, at) => value === exits[at])
      ? node
      : intern(store, channel, { edges, exits: replaced });
  }
  const edges: Edges = [];
  for (let edge = 0; edge < store.degree(node); edge++) {
    const old = store.targetAt(node, edge);
    const target = store.channelOf(old) === channel ? inner(old) : exit(old);
    if (target !== NONE) edges.push(store.messageAt(node, edge), target);
  }
  return store.make(channel, edges, exit(store.nextOf(node)));
}
