import { Pairs } from '../support/int-table.js';
import { intern } from './intern.js';
import type { Layer } from './layer.js';
import { NONE, Operation, type Store, UNBOUNDED } from './store.js';

type Boolean = Operation.Union | Operation.Intersection | Operation.Difference;

export const union = (store: Store, a: number, b: number): number => combine(store, Operation.Union, a, b);
export const intersection = (store: Store, a: number, b: number): number =>
  combine(store, Operation.Intersection, a, b);
export const difference = (store: Store, a: number, b: number): number => combine(store, Operation.Difference, a, b);

function combine(store: Store, operation: Boolean, a: number, b: number): number {
  if (a === b) return operation === Operation.Difference ? NONE : a;
  if (a === NONE) return operation === Operation.Union ? b : NONE;
  if (b === NONE) return operation === Operation.Intersection ? NONE : a;
  if (a > b && operation !== Operation.Difference) return combine(store, operation, b, a);
  const known = store.memo.get(operation, a, b);
  if (known >= 0) return known;

  const channel = Math.min(store.channel[a], store.channel[b]);
  const loops = (node: number): boolean => store.channel[node] === channel && store.height[node] === UNBOUNDED;
  if (loops(a) && loops(b)) {
    const layer = product(store, channel, a, b, operation, (x, y) => combine(store, operation, x, y));
    return store.memo.set(operation, a, b, intern(store, channel, layer));
  }
  // One side has only short words here, so plain recursion ends.
  const edges: number[] = [];
  const triples = align(store, channel, a, b);
  for (let at = 0; at < triples.length; at += 3) {
    const target = combine(store, operation, triples[at + 1], triples[at + 2]);
    if (target !== NONE) edges.push(triples[at], target);
  }
  const next = combine(store, operation, store.exit(a, channel), store.exit(b, channel));
  return store.memo.set(operation, a, b, store.make(channel, edges, next));
}

/** Triples (message, what remains of a, what remains of b), for each message that either reads. */
function align(store: Store, channel: number, a: number, b: number): number[] {
  const { edges, first } = store;
  const triples: number[] = [];
  let [i, j] = [first[a], first[b]];
  const endA = store.channel[a] === channel ? first[a + 1] : i;
  const endB = store.channel[b] === channel ? first[b + 1] : j;
  while (i < endA || j < endB) {
    const message = Math.min(i < endA ? edges[i] : UNBOUNDED, j < endB ? edges[j] : UNBOUNDED);
    const inA = i < endA && edges[i] === message;
    const inB = j < endB && edges[j] === message;
    triples.push(message, inA ? edges[i + 1] : NONE, inB ? edges[j + 1] : NONE);
    if (inA) i += 2;
    if (inB) j += 2;
  }
  store.meter.spend(10 + triples.length);
  return triples;
}

/** Reads one channel in two nodes at once. */
export function product(
  store: Store,
  channel: number,
  a: number,
  b: number,
  operation: Boolean,
  exit: (a: number, b: number) => number,
): Layer {
  const numbers = new Pairs();
  numbers.number(a, b);
  const pairs = numbers.list;
  const layer: Layer = { edges: [], exits: [] };
  for (let pair = 0; pair < pairs.length; pair += 2) {
    const edges: number[] = [];
    const triples = align(store, channel, pairs[pair], pairs[pair + 1]);
    for (let at = 0; at < triples.length; at += 3) {
      const [x, y] = [triples[at + 1], triples[at + 2]];
      if ((x === NONE && operation !== Operation.Union) || (y === NONE && operation === Operation.Intersection))
        continue;
      edges.push(triples[at], numbers.number(x, y));
    }
    layer.edges.push(edges);
    layer.exits.push(exit(store.exit(pairs[pair], channel), store.exit(pairs[pair + 1], channel)));
  }
  return layer;
}

/** Decides inclusion without building anything. */
export function isSubset(store: Store, a: number, b: number): boolean {
  if (a === b || a === NONE) return true;
  if (b === NONE) return false;
  const known = store.memo.get(Operation.Subset, a, b);
  if (known >= 0) return known === 1;
  const channel = Math.min(store.channel[a], store.channel[b]);
  const seen = new Pairs();
  seen.number(a, b);
  const pairs = seen.list;
  let included = true;
  for (let pair = 0; included && pair < pairs.length; pair += 2) {
    included = isSubset(store, store.exit(pairs[pair], channel), store.exit(pairs[pair + 1], channel));
    const triples = align(store, channel, pairs[pair], pairs[pair + 1]);
    for (let at = 0; included && at < triples.length; at += 3) {
      const [x, y] = [triples[at + 1], triples[at + 2]];
      if (x === NONE || x === y) continue;
      if (y === NONE) included = false;
      else seen.number(x, y);
    }
  }
  store.meter.spend(20);
  store.memo.set(Operation.Subset, a, b, included ? 1 : 0);
  return included;
}
