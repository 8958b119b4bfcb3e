import { components } from '../core/components.js';
import { determinise } from './determinise.js';
import { type Layer, layerOf, refine, renumber, targetsOf } from './layer.js';
import { END, NONE, type Store } from './store.js';
import { mapLayer } from './transform.js';

/** For each channel: to what depth merged states must agree, and up to what length its words are left alone. */
export interface Precision {
  depth: number[];
  slack: number[];
}

/**
 * Enlarges sets by merging the states of their automata that look alike, one channel at a time from the last.
 * One precision has finitely many results, so a fixpoint that widens always ends.
 */
export function widener(store: Store, { depth, slack }: Precision): (set: number) => number {
  const widened = new Map<number, number>();
  const withWideExits = new Map<number, number>();

  function widenExits(node: number): number {
    if (!withWideExits.has(node)) withWideExits.set(node, mapLayer(store, node, widen, widenExits));
    return withWideExits.get(node)!;
  }

  function widen(set: number): number {
    if (set === NONE || set === END) return set;
    const known = widened.get(set);
    if (known !== undefined) return known;
    store.meter.spend(20);
    const channel = store.channel[set];
    const node = widenExits(set);
    const result = store.height[node] <= slack[channel] ? node : merge(store, node, channel, depth[channel]);
    widened.set(set, result);
    return result;
  }
  return widen;
}

function merge(store: Store, node: number, channel: number, depth: number): number {
  const layer = layerOf(store, node, channel);
  const classes = refine(store, layer, colours(store, layer), depth);
  const merged: Layer = { edges: [], exits: [] };
  classes.forEach((group, state) => {
    merged.exits[group] = layer.exits[state];
    const edges = (merged.edges[group] ??= []);
    layer.edges[state].forEach((value, at) => edges.push(at % 2 === 0 ? value : classes[value]));
  });
  return merged.exits.length === classes.length ? node : determinise(store, channel, merged);
}

/**
 * States start apart if they differ in being first, in what follows the channel, or in what can still follow it.
 * The last keeps the ties between this channel and the later ones.
 */
function colours(store: Store, { edges, exits }: Layer): number[] {
  const successors = edges.map(targetsOf);
  const ahead: number[][] = [];
  for (const component of components(successors)) {
    const reachable = new Set<number>();
    for (const state of component) {
      reachable.add(exits[state]);
      for (const successor of successors[state]) for (const exit of ahead[successor] ?? []) reachable.add(exit);
      store.meter.spend(30 + successors[state].length * reachable.size);
    }
    reachable.delete(NONE);
    const sorted = [...reachable].sort((a, b) => a - b);
    for (const state of component) ahead[state] = sorted;
  }
  return renumber(exits.map((exit, state) => (state === 0 ? '' : `${exit} ${ahead[state].join()}`)));
}
