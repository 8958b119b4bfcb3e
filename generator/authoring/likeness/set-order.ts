// A stored set is sorted, where JavaScript keeps the order in which items were added. This finds a handler that minds.
import { type Caller, keyOfChoices, type Reply } from '../calls.js';
import type { Code } from '../design.js';
import type { Graph } from '../explore.js';
import { isSet, partsOf, sortedItems, type Value } from '../values.js';
import { frozen } from './copies.js';
import type { Likeness } from './likeness.js';

export function hasUnsortedSet(value: Value): boolean {
  return [...partsOf(value)].filter(isSet).some((set) => {
    const sorted = sortedItems(set);
    return [...set].some((item, at) => item !== sorted[at]);
  });
}

/** A handler whose steps change, by more than the order of their sends, in a state whose sets are as they were built. */
export function* dependsOnSetOrder(
  graphs: Graph[],
  caller: Caller,
  likeness: Likeness,
): Generator<void, Code | undefined> {
  const { isConstant, itemsOf } = likeness.manner;
  const inOwnOrder = (set: ReadonlySet<Value>): Value[] => {
    const kept = new Set(itemsOf(set));
    return [...set].filter((item) => kept.has(item));
  };
  for (const { member, states } of graphs) {
    for (const { value, unsorted, reactions } of states.values()) {
      if (unsorted === undefined) continue;
      const state = frozen(unsorted, { isConstant, itemsOf: inOwnOrder });
      for (const { code, letter: delivery, key } of reactions) {
        if (!code) continue;
        const reply = caller.attempt({ code, member, state, delivery });
        if (reply?.key === key) yield;
        else if (looseKey(reply) !== looseKey(caller.attempt({ code, member, state: value, delivery }))) return code;
      }
    }
  }
  return undefined;
}

function looseKey(reply: Reply | undefined): string | undefined {
  return reply?.choices.length ? keyOfChoices(reply.choices, (sends) => sends.sort()) : reply?.key;
}
