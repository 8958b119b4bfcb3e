import { INTERNAL, type Move, RECEIVE, SEND } from '../../semantics/system.js';
import { commented } from '../identifiers.js';
import { isHandshake } from './handshakes.js';
import type { Names } from './names.js';

/** The options of a `do` loop that makes the moves of one machine, each in a single step. */
export function moveOptions(names: Names, machine: number): string[] {
  const { states, moves } = names.system.machines[machine];
  return moves.flatMap((list, state) =>
    list
      .flatMap((move) => guardedCommands(names, move))
      .map((command) => `d_step { ${command} } /* ${commented(states[state])} */`),
  );
}

function guardedCommands(names: Names, move: Move): string[] {
  const at = ({ machine, from }: Move): string => names.isIn(machine, from);
  const go = ({ machine, to }: Move): string => `${names.machines[machine]} = ${to}`;
  const channel = names.channels[move.channel];
  const handshake = isHandshake(names.system, move);
  const meeting = (partner: Move): string =>
    `${at(move)} && ${at(partner)} -> ${go(move)}; ${go(partner)} /* hands over ${names.messageOf(move)} on ${channel} */`;
  switch (move.kind) {
    case INTERNAL:
      return [`${at(move)} -> ${go(move)}`];
    case RECEIVE:
      // The sender's process has the handshake.
      if (handshake) return [];
      return [`${at(move)} && ${names.canReceive(move)} -> ${channel}?${names.messageOf(move)}; ${go(move)}`];
    case SEND: {
      const sent = handshake
        ? names.partnersOf(move).map(meeting)
        : [`${at(move)} && ${names.hasRoom(move.channel)} -> ${channel}!${names.messageOf(move)}; ${go(move)}`];
      return names.system.channels[move.channel].lossy ? [...sent, `${at(move)} -> ${go(move)} /* lost */`] : sent;
    }
  }
}
