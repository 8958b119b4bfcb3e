// A small folded table as a plain one, which needs fewer rules and which a checker of version 1 accepts.
import { union } from '../sets/combine.js';
import { intern } from '../sets/intern.js';
import { type Layer, layerOf } from '../sets/layer.js';
import { remaindersOf } from '../sets/remainders.js';
import { type ContentSet, END, NONE, Store } from '../sets/store.js';
import { asState, type Folding } from '../semantics/folding.js';
import type { StateId } from '../semantics/system.js';
import { WORK } from '../support/costs.js';
import type { Entry, Invariant } from './invariant.js';

/** A table is unfolded if it has at most this many products, each a composite state and a set of words for each channel. */
const MOST_PRODUCTS = 4000;
/** Each product lists every place, so a long table may have fewer. */
const MOST_FACTORS = 60_000;

/** One way through a place: a state, or the words of a layer that end in `rest`. */
type Passage = { rest: ContentSet; state?: StateId; layer?: Layer };

export function unfold(
  folding: Folding,
  folded: Store,
  set: ContentSet,
): Pick<Invariant, 'store' | 'entries'> | undefined {
  const { machineAt, placeOf, channelHere } = folding;
  function passagesOf(node: ContentSet, place: number): Passage[] {
    if (machineAt[place] >= 0)
      return folded.successors(node).map(([letter, rest]) => ({ rest, state: asState(letter) }));
    const layer = layerOf(folded, node, place);
    return [...new Set(layer.exits)].filter((rest) => rest !== NONE).map((rest) => ({ rest, layer }));
  }

  const most = Math.min(MOST_PRODUCTS, MOST_FACTORS / machineAt.length);
  const remainders = remaindersOf(folded, set, machineAt.length);
  let counts = new Map([[END, 1]]);
  for (let place = machineAt.length - 1; place >= 0; place--) {
    const later = counts;
    const countOf = (node: ContentSet): number =>
      passagesOf(node, place).reduce((sum, { rest }) => sum + later.get(rest)!, 0);
    counts = new Map(remainders[place].map((node) => [node, countOf(node)]));
    if ([...counts.values()].some((count) => count > most)) return undefined;
  }

  let products: Passage[][] = [[]];
  for (const place of machineAt.keys()) {
    folded.meter.spend(WORK.copyProduct(products.length));
    products = products.flatMap((path) => passagesOf(path.at(-1)?.rest ?? set, place).map((next) => [...path, next]));
  }
  const store = new Store(folded.meter);
  const entries = new Map<string, Entry>();
  for (const path of products) {
    const states = placeOf.map((place) => path[place].state!);
    const contents = channelHere.reduceRight((later: ContentSet, place, channel) => {
      const { rest, layer } = path[place];
      return intern(store, channel, {
        edges: layer!.edges,
        exits: layer!.exits.map((exit) => (exit === rest ? later : NONE)),
      });
    }, END);
    entries.set(states.join(), { states, set: union(store, entries.get(states.join())?.set ?? NONE, contents) });
  }
  return { store, entries: [...entries.values()] };
}
