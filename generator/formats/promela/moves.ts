import { INTERNAL, type Move, RECEIVE, SEND } from '../../model/system.js';
import { commented } from '../identifiers.js';
import type { Names } from './names.js';

/** The options of a `do` loop that makes the moves of one machine, each in a single step. */
export function moveOptions(names: Names, machine: number): string[] {
  const { states, moves } = names.system.machines[machine];
  return moves.flatMap((list, state) =>
    list
      .flatMap((move) => guardedCommands(names, state, move))
      .map((command) => `d_step { ${command} } /* ${commented(states[state])} */`),
  );
}

function guardedCommands(names: Names, state: number, move: Move): string[] {
  const here = names.isIn(move.machine, state);
  const go = `${names.machines[move.machine]} = ${move.to}`;
  const channel = names.channels[move.channel];
  switch (move.kind) {
    case INTERNAL:
      return [`${here} -> ${go}`];
    case RECEIVE:
      return [`${here} && ${names.canReceive(move)} -> ${channel}?${names.messageOf(move)}; ${go}`];
    case SEND: {
      const sent = `${here} && ${names.length(move.channel)} < BOUND -> ${channel}!${names.messageOf(move)}; ${go}`;
      return names.system.channels[move.channel].lossy ? [sent, `${here} -> ${go} /* lost */`] : [sent];
    }
  }
}
