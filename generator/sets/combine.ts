// Union, intersection, difference and inclusion of sets of contents.
import type { ChannelId } from '../semantics/system.js';
import { STACK, WORK } from '../support/costs.js';
import { Pairs } from '../support/int-table.js';
import type { Edges } from './edges.js';
import { intern } from './intern.js';
import type { Layer } from './layer.js';
import { type ContentSet, END, NONE, Operation, type Store, UNBOUNDED } from './store.js';

type SetOperation = Operation.Union | Operation.Intersection | Operation.Difference;

export const union = (store: Store, a: ContentSet, b: ContentSet): ContentSet => combine(store, Operation.Union, a, b);
export const intersection = (store: Store, a: ContentSet, b: ContentSet): ContentSet =>
  combine(store, Operation.Intersection, a, b);
export const difference = (store: Store, a: ContentSet, b: ContentSet): ContentSet =>
  combine(store, Operation.Difference, a, b);

/** `ready` says that the memo has the results for all deep successors. */
function combine(store: Store, operation: SetOperation, a: ContentSet, b: ContentSet, ready = false): ContentSet {
  if (a === b) return operation === Operation.Difference ? NONE : a;
  if (a === NONE) return operation === Operation.Union ? b : NONE;
  if (b === NONE) return operation === Operation.Intersection ? NONE : a;
  if (a > b && operation !== Operation.Difference) return combine(store, operation, b, a);
  const known = store.recall(operation, a, b);
  if (known !== undefined) return known;

  const channel = Math.min(store.channelOf(a), store.channelOf(b));
  if (store.longestWord(a, channel) === UNBOUNDED && store.longestWord(b, channel) === UNBOUNDED) {
    store.meter.descend(STACK.product);
    const layer = product(store, channel, a, b, operation, (x, y) => combine(store, operation, x, y));
    store.meter.ascend(STACK.product);
    return store.remember(operation, a, b, intern(store, channel, layer));
  }
  if (!ready && store.isDeep(a, channel) && store.isDeep(b, channel))
    return combineDeep(store, operation, channel, a, b);
  // One side has no loops here, so plain recursion ends.
  store.meter.descend(STACK.combine);
  const edges: Edges = [];
  const triples = align(store, channel, a, b);
  for (let at = 0; at < triples.length; at += 3) {
    const target = combine(store, operation, leftAt(triples, at), rightAt(triples, at));
    if (target !== NONE) edges.push(triples[at], target);
  }
  const next = combine(store, operation, store.exit(a, channel), store.exit(b, channel));
  store.meter.ascend(STACK.combine);
  return store.remember(operation, a, b, store.make(channel, edges, next));
}

/** Combines the far ends of long words first, so that each recursion soon finds its result in the memo. */
function combineDeep(
  store: Store,
  operation: SetOperation,
  channel: ChannelId,
  a: ContentSet,
  b: ContentSet,
): ContentSet {
  const ordered = (x: ContentSet, y: ContentSet): [ContentSet, ContentSet] =>
    x > y && operation !== Operation.Difference ? [y, x] : [x, y];
  const isPending = ([x, y]: [ContentSet, ContentSet]): boolean =>
    x !== y && store.isDeep(x, channel) && store.isDeep(y, channel) && store.recall(operation, x, y) === undefined;
  let result = NONE;
  for (const path = [ordered(a, b)]; path.length > 0;) {
    const [x, y] = path[path.length - 1];
    const pairs = store.successors(x).map(([message, rest]) => ordered(rest, store.after(y, channel, message)));
    const pending = pairs.find(isPending);
    if (pending) path.push(pending);
    else result = combine(store, operation, ...path.pop()!, true);
  }
  return result;
}

const leftAt = (triples: number[], at: number): ContentSet => triples[at + 1] as ContentSet;
const rightAt = (triples: number[], at: number): ContentSet => triples[at + 2] as ContentSet;

/** Triples (message, what remains of a, what remains of b), for each message that either reads. */
function align(store: Store, channel: ChannelId, a: ContentSet, b: ContentSet): number[] {
  const triples: number[] = [];
  const endA = store.channelOf(a) === channel ? store.degree(a) : 0;
  const endB = store.channelOf(b) === channel ? store.degree(b) : 0;
  for (let i = 0, j = 0; i < endA || j < endB;) {
    const ofA = i < endA ? store.messageAt(a, i) : UNBOUNDED;
    const ofB = j < endB ? store.messageAt(b, j) : UNBOUNDED;
    const message = Math.min(ofA, ofB);
    triples.push(
      message,
      ofA === message ? store.targetAt(a, i++) : NONE,
      ofB === message ? store.targetAt(b, j++) : NONE,
    );
  }
  store.meter.spend(WORK.alignNodes(triples.length / 3));
  return triples;
}

/** Reads one channel in two nodes at once. */
export function product(
  store: Store,
  channel: ChannelId,
  a: ContentSet,
  b: ContentSet,
  operation: SetOperation,
  exit: (a: ContentSet, b: ContentSet) => ContentSet,
): Layer {
  const numbers = new Pairs<ContentSet>(store.meter);
  numbers.number(a, b);
  const pairs = numbers.list;
  const layer: Layer = { edges: [], exits: [] };
  for (let pair = 0; pair < pairs.length; pair += 2) {
    const edges: Edges = [];
    const triples = align(store, channel, pairs[pair], pairs[pair + 1]);
    for (let at = 0; at < triples.length; at += 3) {
      const [x, y] = [leftAt(triples, at), rightAt(triples, at)];
      if ((x === NONE && operation !== Operation.Union) || (y === NONE && operation === Operation.Intersection))
        continue;
      edges.push(triples[at], numbers.number(x, y));
    }
    layer.edges.push(edges);
    layer.exits.push(exit(store.exit(pairs[pair], channel), store.exit(pairs[pair + 1], channel)));
  }
  return layer;
}

/** Decides inclusion without building anything. The memo holds END for yes and NONE for no. */
export function isSubset(store: Store, a: ContentSet, b: ContentSet): boolean {
  if (a === b || a === NONE) return true;
  if (b === NONE) return false;
  const known = store.recall(Operation.Subset, a, b);
  if (known !== undefined) return known === END;
  store.meter.descend(STACK.inclusion);
  const channel = Math.min(store.channelOf(a), store.channelOf(b));
  const seen = new Pairs<ContentSet>(store.meter);
  seen.number(a, b);
  const pairs = seen.list;
  let included = true;
  for (let pair = 0; included && pair < pairs.length; pair += 2) {
    included = isSubset(store, store.exit(pairs[pair], channel), store.exit(pairs[pair + 1], channel));
    const triples = align(store, channel, pairs[pair], pairs[pair + 1]);
    for (let at = 0; included && at < triples.length; at += 3) {
      const [x, y] = [leftAt(triples, at), rightAt(triples, at)];
      if (x === NONE || x === y) continue;
      if (y === NONE) included = false;
      else seen.number(x, y);
    }
  }
  store.meter.ascend(STACK.inclusion);
  store.meter.spend(WORK.decideInclusion);
  store.remember(Operation.Subset, a, b, included ? END : NONE);
  return included;
}

/** By halves, so that no set is rebuilt once for each of the others. */
export function unionOf(store: Store, sets: ContentSet[], from = 0, to = sets.length): ContentSet {
  if (to - from <= 1) return sets[from] ?? NONE;
  const middle = (from + to) >> 1;
  return union(store, unionOf(store, sets, from, middle), unionOf(store, sets, middle, to));
}
