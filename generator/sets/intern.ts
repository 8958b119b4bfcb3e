// Minimises automata and enters them in the store, so that equal sets are equal numbers.
import type { ChannelId, MessageId } from '../semantics/system.js';
import { components } from '../support/components.js';
import { BYTES, WORK } from '../support/costs.js';
import { mix } from '../support/int-table.js';
import { filterEdges, mapTargets, targetsOf } from './edges.js';
import { type Layer, refine } from './layer.js';
import { type ContentSet, NONE, type Store, UNBOUNDED } from './store.js';

/** Minimises a deterministic layer, whose edges are in the order of their messages, and returns its node. */
export function intern(store: Store, channel: ChannelId, draft: Layer): ContentSet {
  store.meter.spend(WORK.internLayer(draft.edges.length));
  const layer = minimise(store, trim(draft));
  const successors = layer.edges.map(targetsOf);
  const nodes = layer.exits.map((): ContentSet | undefined => undefined);
  for (const component of components(successors)) {
    const [state] = component;
    if (component.length > 1 || successors[state].includes(state)) internCycle(store, channel, layer, component, nodes);
    else {
      const edges = mapTargets(layer.edges[state], (target) => nodes[target]!);
      nodes[state] = store.make(channel, edges, layer.exits[state]);
    }
  }
  return nodes[0]!;
}

/**
 * The node with these edges, in the order of their messages. One without a target leads back to the node itself, and
 * the caller answers for no target being the same set as the node.
 */
export function nodeWithLoops(
  store: Store,
  channel: ChannelId,
  edges: [MessageId, ContentSet | undefined][],
  next: ContentSet,
): ContentSet {
  const nodes: (ContentSet | undefined)[] = [undefined];
  const list = edges.flatMap(([message, target]) => [message, target === undefined ? 0 : nodes.push(target) - 1]);
  if (!targetsOf(list).includes(0))
    return store.make(
      channel,
      mapTargets(list, (target) => nodes[target]!),
      next,
    );
  internCycle(store, channel, { edges: [list], exits: [next] }, [0], nodes);
  return nodes[0]!;
}

/** Cuts the edges into states from which the channel cannot end. */
function trim(layer: Layer): Layer {
  const { edges, exits } = layer;
  if (!exits.includes(NONE)) return layer;
  const sources = exits.map((): number[] => []);
  edges.forEach((list, state) => {
    for (const target of targetsOf(list)) sources[target].push(state);
  });
  const live = new Set<number>();
  exits.forEach((exit, state) => exit !== NONE && live.add(state));
  for (const state of live) for (const source of sources[state]) live.add(source);
  if (live.size === exits.length) return layer;
  return { exits, edges: edges.map((list) => filterEdges(list, (_, target) => live.has(target))) };
}

function minimise(store: Store, layer: Layer): Layer {
  if (layer.exits.length === 1) return layer;
  const classes = refine(store, layer, firstColours(layer), Infinity);
  const result: Layer = { edges: [], exits: [] };
  classes.forEach((group, state) => {
    if (group < result.exits.length) return;
    result.exits.push(layer.exits[state]);
    result.edges.push(mapTargets(layer.edges[state], (target) => classes[target]));
  });
  return result;
}

/**
 * Refining takes a round for each message of a long word. So a state that no cycle leads to starts in a class of its own:
 * `make` finds its equal, if it has one.
 */
function firstColours({ edges, exits }: Layer): number[] {
  const waiting = exits.map(() => 0);
  for (const list of edges) for (let at = 1; at < list.length; at += 2) waiting[list[at]]++;
  const beforeCycles = [...exits.keys()].filter((state) => waiting[state] === 0);
  const colours: number[] = exits.slice();
  for (const state of beforeCycles) {
    colours[state] = -1 - state;
    for (const target of targetsOf(edges[state])) if (--waiting[target] === 0) beforeCycles.push(target);
  }
  return colours;
}

/**
 * Interns a strongly connected component, with no two states equal, whose other successors are in `nodes` already.
 * Two such components denote the same sets only if they are isomorphic, so a canonical walk identifies one.
 */
function internCycle(
  store: Store,
  channel: ChannelId,
  layer: Layer,
  members: number[],
  nodes: (ContentSet | undefined)[],
): void {
  const { edges, exits } = layer;
  const shapes = members.map((state) =>
    mapTargets(edges[state], (target) => nodes[target] ?? -1).reduce(mix, exits[state]),
  );
  const least = shapes.reduce((a, b) => Math.min(a, b));
  let best: { key: string; order: Map<number, number> } | undefined;
  for (const root of members.filter((_, at) => shapes[at] === least)) {
    const order = new Map([[root, 0]]);
    const description: number[] = [channel];
    for (const state of order.keys()) {
      description.push(exits[state], edges[state].length);
      for (let at = 0; at < edges[state].length; at += 2) {
        const target = edges[state][at + 1];
        if (nodes[target] === undefined && !order.has(target)) order.set(target, order.size);
        description.push(edges[state][at], nodes[target] ?? -1 - order.get(target)!);
      }
    }
    store.meter.spend(WORK.describeCycle(description.length));
    const key = description.join();
    if (!best || key < best.key) best = { key, order };
  }

  const { key, order } = best!;
  const known = store.components.get(key);
  const base = known ?? store.size;
  for (const [state, offset] of order) nodes[state] = (base + offset) as ContentSet;
  if (known !== undefined) return;
  store.meter.hold(BYTES.cycle(key.length));
  store.components.set(key, base);
  for (const state of order.keys()) {
    const list = mapTargets(edges[state], (target) => nodes[target]!);
    store.add(channel, list, exits[state], UNBOUNDED, base);
  }
}
