// Makes the protocol tell a message that is unexpected from one that waits on purpose.
//
// `no-unexpected-message` takes a state to expect only the messages that it receives, on each channel on which it
// receives any. So a state that leaves a whole channel waiting has no receive on it, and one that expects nothing there
// has a receive of a message that nobody sends. A state that leaves only some messages of a channel waiting fits neither,
// and then a claim that lists the unexpected messages takes the built-in one's place.
import { groupBy } from '../support/group-by.js';
import type { Graph, Reaction, State } from './graph.js';
import type { Wiring } from './wires.js';

/** What a state does with the messages of one channel. */
export interface Reception {
  on: string;
  handles: boolean;
  waits: boolean;
  unexpected: string[];
}

export const isUnexpected = ({ letter, outcomes, waits }: Reaction): boolean =>
  letter !== undefined && !waits && outcomes.length === 0;

/** A channel of capacity 0 is left out: it never holds a message, and its writer waits instead. */
export function receptionsOf({ reactions }: State, { wires }: Wiring): Reception[] {
  const queued = reactions.filter(({ letter }) => letter && letter.route.options.capacity !== 0);
  return Array.from(
    groupBy(queued, ({ letter }) => wires.get(letter!)!.on),
    ([on, some]) => ({
      on,
      handles: some.some(({ outcomes }) => outcomes.length > 0),
      waits: some.some(({ waits }) => waits),
      unexpected: [...new Set(some.filter(isUnexpected).map(({ letter }) => wires.get(letter!)!.message))].sort(),
    }),
  );
}

export function needsOwnClaim(graphs: Graph[], wiring: Wiring): boolean {
  const isMixed = ({ handles, waits, unexpected }: Reception): boolean => waits && (handles || unexpected.length > 0);
  return graphs.some(({ states }) => [...states.values()].some((state) => receptionsOf(state, wiring).some(isMixed)));
}
