import { possibleHeads, restrictHeads } from '../automata/contents.js';
import type { Store } from '../automata/store.js';
import type { Choice, Priorities } from './priorities.js';

/** A set of contents with its active machines, or a split of it by the head of a channel. */
export type Decision =
  | { set: number; choice: Choice; heads: number[][] }
  | { channel: number; branches: { head: number; decision: Decision }[] };

/** Splits a set until, in each piece, every head that the priorities ask about has one value. */
export function decide(store: Store, priorities: Priorities, states: number[], set: number): Decision {
  const heads = possibleHeads(store, set, priorities.projection.channels.length);
  let open = -1;
  const choice = priorities.choose(states, (channel) => {
    if (open < 0 && heads[channel].length > 1) open = channel;
    return heads[channel][0];
  });
  if (open < 0) return { set, choice, heads };
  const channel = open;
  const branch = (head: number): Decision =>
    decide(store, priorities, states, restrictHeads(store, set, channel, [head]));
  return { channel, branches: heads[channel].map((head) => ({ head, decision: branch(head) })) };
}

export function leavesOf(decision: Decision): { set: number; choice: Choice }[] {
  return 'set' in decision ? [decision] : decision.branches.flatMap((branch) => leavesOf(branch.decision));
}
