import type { NodeRow } from '../../shared/documents.js';
import { intern } from '../sets/intern.js';
import type { Layer } from '../sets/layer.js';
import { type ContentSet, END, NONE, type Store } from '../sets/store.js';
import { numbered } from '../semantics/system.js';

/** The letters of a channel or, in a folded table, of a machine, with the store's number for that place. */
export interface PlaceAlphabet {
  number: number;
  letters: string[];
}

/**
 * Reads the nodes of a certificate into a store, whose order must be theirs. Contents that no run can have are left out:
 * letters that a place never holds, and any in a place that is not among `places`.
 */
export function nodeReader(
  store: Store,
  rows: Map<string, NodeRow>,
  places: Map<string, PlaceAlphabet>,
): (name: string | null) => ContentSet {
  const sets = new Map([['end', END]]);
  const alphabets = new Map([...places].map(([name, { letters }]) => [name, numbered(letters)]));

  return function setFor(root: string | null): ContentSet {
    if (root === null) return NONE;
    const known = sets.get(root);
    if (known !== undefined) return known;
    const first = rows.get(root);
    // Only ranks that the checker had no need to follow can name a missing node.
    if (!first) return NONE;
    const [, name, , next] = first;
    const [place, alphabet] = [places.get(name), alphabets.get(name)];
    if (!place || !alphabet) return setFor(next);
    const states = new Map([[root, 0]]);
    const layer: Layer = { edges: [], exits: [] };
    for (const node of states.keys()) {
      const row = rows.get(node);
      const edges = Object.entries(row?.[1] === name ? row[2] : {}).flatMap(([text, target]) => {
        const letter = alphabet.get(text);
        if (letter === undefined) return [];
        const state = states.get(target) ?? states.size;
        states.set(target, state);
        return [[letter, state]];
      });
      layer.edges.push(edges.sort((a, b) => a[0] - b[0]).flat());
      layer.exits.push(setFor(row?.[1] === name ? row[3] : node));
    }
    const set = intern(store, place.number, layer);
    sets.set(root, set);
    return set;
  };
}

export const byName = (nodes: NodeRow[]): Map<string, NodeRow> => new Map(nodes.map((row) => [row[0], row]));
