import { components } from '../support/components.js';
import { mix } from '../support/int-table.js';
import { type Layer, refine, targetsOf } from './layer.js';
import { NONE, type Store, UNBOUNDED } from './store.js';

/** Minimises a deterministic layer, whose edges are in the order of their messages, and returns its node. */
export function intern(store: Store, channel: number, draft: Layer): number {
  store.meter.spend(150 + 60 * draft.edges.length);
  const layer = minimise(store, trim(draft));
  const successors = layer.edges.map(targetsOf);
  const nodes = layer.exits.map(() => -1);
  for (const component of components(successors)) {
    const [state] = component;
    if (component.length > 1 || successors[state].includes(state)) internCycle(store, channel, layer, component, nodes);
    else {
      const edges = layer.edges[state].map((value, at) => (at % 2 === 0 ? value : nodes[value]));
      nodes[state] = store.make(channel, edges, layer.exits[state]);
    }
  }
  return nodes[0];
}

/** Cuts the edges into states from which the channel cannot end. */
function trim(layer: Layer): Layer {
  const { edges, exits } = layer;
  if (!exits.includes(NONE)) return layer;
  const sources = exits.map((): number[] => []);
  edges.forEach((list, state) => {
    for (let at = 1; at < list.length; at += 2) sources[list[at]].push(state);
  });
  const live = new Set<number>();
  exits.forEach((exit, state) => exit !== NONE && live.add(state));
  for (const state of live) for (const source of sources[state]) live.add(source);
  if (live.size === exits.length) return layer;
  return { exits, edges: edges.map((list) => list.filter((_, at) => live.has(list[at | 1]))) };
}

function minimise(store: Store, layer: Layer): Layer {
  if (layer.exits.length === 1) return layer;
  const classes = refine(store, layer, layer.exits, Infinity);
  const result: Layer = { edges: [], exits: [] };
  classes.forEach((group, state) => {
    if (group < result.exits.length) return;
    result.exits.push(layer.exits[state]);
    result.edges.push(layer.edges[state].map((value, at) => (at % 2 === 0 ? value : classes[value])));
  });
  return result;
}

/**
 * Interns a strongly connected component of a minimal layer, whose other successors are in `nodes` already.
 * Two such components denote the same sets only if they are isomorphic, so a canonical walk identifies one.
 */
export function internCycle(store: Store, channel: number, layer: Layer, members: number[], nodes: number[]): void {
  const { edges, exits } = layer;
  const shapes = members.map((state) =>
    edges[state].reduce((hash, value, at) => mix(hash, at % 2 === 0 ? value : nodes[value]), exits[state]),
  );
  const least = shapes.reduce((a, b) => Math.min(a, b));
  let best: { key: string; order: Map<number, number> } | undefined;
  for (const root of members.filter((_, at) => shapes[at] === least)) {
    const order = new Map([[root, 0]]);
    const description = [channel];
    for (const state of order.keys()) {
      description.push(exits[state], edges[state].length);
      for (let at = 0; at < edges[state].length; at += 2) {
        const target = edges[state][at + 1];
        if (nodes[target] < 0 && !order.has(target)) order.set(target, order.size);
        description.push(edges[state][at], nodes[target] < 0 ? -1 - order.get(target)! : nodes[target]);
      }
    }
    store.meter.spend(20 + 4 * description.length);
    const key = description.join();
    if (!best || key < best.key) best = { key, order };
  }

  const { key, order } = best!;
  const known = store.components.get(key);
  const base = known ?? store.size;
  for (const [state, offset] of order) nodes[state] = base + offset;
  if (known !== undefined) return;
  store.meter.hold(64 + key.length);
  store.components.set(key, base);
  for (const state of order.keys()) {
    const list = edges[state].map((value, at) => (at % 2 === 0 ? value : nodes[value]));
    store.add(channel, list, exits[state], UNBOUNDED, base);
  }
}
