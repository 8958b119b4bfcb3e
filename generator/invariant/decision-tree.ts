// Applies priorities to a whole set of contents, by a decision tree over the heads of channels.
import { possibleHeads, restrictHeads } from '../sets/contents.js';
import type { ContentSet, Store } from '../sets/store.js';
import type { ChannelId, MessageId, StateId } from '../semantics/system.js';
import { STACK } from '../support/costs.js';
import type { Choice, Priorities } from './priorities.js';

/** A set of contents with its active machines, or a split of it by the head of a channel. */
export type Decision =
  | { set: ContentSet; choice: Choice; heads: MessageId[][] }
  | { channel: ChannelId; branches: { head: MessageId; decision: Decision }[] };

/** Splits a set until, in each piece, every head that the priorities ask about has one value. */
export function decide(store: Store, priorities: Priorities, states: StateId[], set: ContentSet): Decision {
  const heads = possibleHeads(store, set, priorities.projection.channels.length);
  let open = -1;
  const choice = priorities.choose(states, (channel) => {
    if (open < 0 && heads[channel].length > 1) open = channel;
    return heads[channel][0];
  });
  if (open < 0) return { set, choice, heads };
  const channel = open;
  const branch = (head: MessageId): Decision =>
    decide(store, priorities, states, restrictHeads(store, set, channel, [head]));
  store.meter.descend(STACK.decision);
  const branches = heads[channel].map((head) => ({ head, decision: branch(head) }));
  store.meter.ascend(STACK.decision);
  return { channel, branches };
}

export function leavesOf(decision: Decision): { set: ContentSet; choice: Choice }[] {
  return 'set' in decision ? [decision] : decision.branches.flatMap((branch) => leavesOf(branch.decision));
}
