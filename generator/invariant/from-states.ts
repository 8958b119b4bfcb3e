import { PackedStates } from '../semantics/packed-states.js';
import type { StateSpace } from '../semantics/state-space.js';
import type { StateId } from '../semantics/system.js';
import { unionOf } from '../sets/combine.js';
import { prefixed } from '../sets/contents.js';
import { type ContentSet, END, type Store } from '../sets/store.js';
import { BYTES, WORK } from '../support/costs.js';
import { IntTable } from '../support/int-table.js';
import type { Entry } from './invariant.js';

/** The global states that an explicit search has found, as a table. */
export function entriesFrom(space: StateSpace, store: Store): Entry[] {
  const { vector, offset, meter } = space;
  const composites = new PackedStates(offset, meter);
  const groups: { states: StateId[]; sets: ContentSet[] }[] = [];
  const spelt = new IntTable(meter);
  for (let state = 0; state < space.size; state++) {
    space.load(state);
    let set = END;
    for (let channel = vector.length - offset - 1; channel >= 0; channel--) {
      const word = vector[offset + channel];
      if (word === 0) continue;
      const known = spelt.get(channel, word, set);
      set = (
        known >= 0 ? known : spelt.set(channel, word, set, prefixed(store, channel, space.word(channel), set))
      ) as ContentSet;
    }
    const composite = composites.add(vector);
    if (composite === groups.length) {
      meter.hold(BYTES.tabulatedEntry(offset));
      groups.push({ states: space.states(), sets: [] });
    }
    groups[composite].sets.push(set);
    meter.spend(WORK.tabulateState(vector.length));
  }
  return groups.map(({ states, sets }) => ({ states, set: unionOf(store, sets) }));
}
