// A stored set is sorted, where JavaScript keeps the order in which items were added. This finds a handler that minds.
// It only looks for a reason to warn, so it tries one such order for each state and letter, and not all.
import { type Caller, type Choice, keyOfChoices, letterKey, type Reply } from '../calls.js';
import type { Code } from '../design.js';
import type { Graph, Letter, State } from '../graph.js';
import { isSet, partsOf, sortedItems, type Value } from '../values.js';
import { frozen } from './copies.js';
import type { Likeness } from './likeness.js';

/** Gives a state or a letter its `unsorted` value, if it has none yet and this one has a set out of order. */
export function noteUnsorted(holder: State | Letter, value: Value, { manner }: Likeness): boolean {
  if (holder.unsorted !== undefined) return false;
  const sets = [...partsOf(value)].filter(isSet).filter((set) => !manner.isConstant(set));
  if (sets.every(isSorted)) return false;
  const inOwnOrder = (set: ReadonlySet<Value>): Value[] => {
    const kept = new Set(manner.itemsOf(set));
    return [...set].filter((item) => kept.has(item));
  };
  holder.unsorted = frozen(value, { ...manner, itemsOf: inOwnOrder });
  return true;
}

function isSorted(set: ReadonlySet<Value>): boolean {
  const sorted = sortedItems(set);
  return [...set].every((item, at) => item === sorted[at]);
}

/** A handler whose steps change, by more than the order of their sends, if its sets are as they were built. */
export function* dependsOnSetOrder(
  graphs: Graph[],
  caller: Caller,
  likeness: Likeness,
): Generator<void, Code | undefined> {
  /** A set that a step passes on keeps its order. Says whether that is news to some state or letter. */
  function passOn({ states, sent }: Graph, choice: Choice): boolean {
    if ('failure' in choice) return false;
    const news = choice.sends.map((send) => noteUnsorted(sent.get(letterKey(send))!, send.value, likeness));
    return noteUnsorted(states.get(choice.key)!, choice.state, likeness) || news.includes(true);
  }

  /** For each reaction, how many of its two values were unsorted when it was last tried. */
  const tried = new Map<unknown, number>();
  for (let isNews = true; isNews;) {
    isNews = false;
    for (const graph of graphs) {
      for (const state of graph.states.values()) {
        for (const reaction of state.reactions) {
          const { code, letter, key, outcomes } = reaction;
          const count = Number(state.unsorted !== undefined) + Number(letter?.unsorted !== undefined);
          if (!code || count === (tried.get(reaction) ?? 0)) continue;
          tried.set(reaction, count);
          const question = { code, member: graph.member, state: state.value, delivery: letter };
          const delivery = letter && { ...letter, value: letter.unsorted ?? letter.value };
          const reply = caller.attempt({ ...question, state: state.unsorted ?? state.value, delivery });
          const isAlike =
            reply?.key === key || (outcomes.length > 0 && looseKey(reply) === looseKey(caller.attempt(question)));
          if (!reply || !isAlike) return code;
          for (const choice of reply.choices) isNews = passOn(graph, choice) || isNews;
          yield;
        }
      }
    }
  }
  return undefined;
}

const looseKey = (reply: Reply | undefined): string | undefined =>
  reply && keyOfChoices(reply.choices, (sends) => sends.sort());
