// Looks up the moves of a protocol by name.
import type { Step } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';

export function movesFrom(protocol: Protocol, machine: string, state: string): Step[] {
  return protocol.machines.get(machine)!.states.get(state)!;
}

export const messageOf = ({ send, receive }: Step): string => send ?? receive!;

/** The same for all moves that do the same to the same channel. */
export function effectKey({ send, receive, on }: Pick<Step, 'send' | 'receive' | 'on'>): string {
  return JSON.stringify([on, send, receive]);
}

/** The key of the moves at the other end: the receives of what is sent, or the sends of what is received. */
export const partnerKey = ({ send, receive, on }: Step): string => effectKey({ send: receive, receive: send, on });
