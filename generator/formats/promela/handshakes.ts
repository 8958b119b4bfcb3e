// A rendezvous channel of spin cannot be polled, nor used inside a d_step, so no assertion could tell whether a machine
// is blocked on it. A send and a receive on a channel of capacity 0 therefore become one step that moves both machines.
import { INTERNAL, type Move, RECEIVE, SEND, type System } from '../../semantics/system.js';
import { groupBy } from '../../support/group-by.js';

export const isHandshake = ({ channels }: System, { kind, channel }: Move): boolean =>
  kind !== INTERNAL && channels[channel].capacity === 0;

/** Finds the moves of other machines that make one step together with a move on a channel of capacity 0. */
export function partnerFinder(system: System): (move: Move) => Move[] {
  const keyOf = (kind: Move['kind'], { channel, message }: Move): string => `${kind} ${channel} ${message}`;
  const all = system.machines.flatMap(({ moves }) => moves.flat()).filter((move) => isHandshake(system, move));
  const groups = groupBy(all, (move) => keyOf(move.kind, move));
  return (move) => {
    const opposite = groups.get(keyOf(move.kind === SEND ? RECEIVE : SEND, move)) ?? [];
    return opposite.filter(({ machine }) => machine !== move.machine);
  };
}
