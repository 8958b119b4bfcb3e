// A global state by name, and the steps that it allows. It serves explanations only: no verdict rests on it.
import type { GlobalState } from '../../checker/index.js';
import type { Step } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';
import { groupBy } from '../support/group-by.js';

/** `words` has the channels that are not empty. */
export type Snapshot = { states: Map<string, string>; words: Map<string, string[]> };

export function snapshotOf({ state, content }: GlobalState): Snapshot {
  return { states: new Map(Object.entries(state)), words: new Map(Object.entries(content)) };
}

export function movesFrom(protocol: Protocol, machine: string, state: string): Step[] {
  return protocol.machines.get(machine)!.states.get(state)!;
}

export const messageOf = ({ send, receive }: Step): string => send ?? receive!;

/** The same for all moves that do the same to the same channel. */
export function actionKey({ send, receive, on }: Pick<Step, 'send' | 'receive' | 'on'>): string {
  return JSON.stringify([on, send, receive]);
}

/** The key of the moves at the other end: the receives of what is sent, or the sends of what is received. */
export const partnerKey = ({ send, receive, on }: Step): string => actionKey({ send: receive, receive: send, on });

/** One move, or the two of a handshake, and the word that it leaves in its channel if that changes. */
export type Transition = { moves: Step[]; word?: string[] };

export function* transitions(protocol: Protocol, { states, words }: Snapshot): Generator<Transition> {
  const offered = [...states].flatMap(([machine, state]) => movesFrom(protocol, machine, state));
  const byAction = groupBy(offered, actionKey);
  for (const move of offered) {
    if (move.on === undefined) {
      yield { moves: [move] };
      continue;
    }
    const { lossy, capacity = Infinity } = protocol.channels.get(move.on)!;
    const word = words.get(move.on) ?? [];
    if (move.receive !== undefined) {
      if (word[0] === move.receive) yield { moves: [move], word: word.slice(1) };
      continue;
    }
    if (lossy) yield { moves: [move] };
    if (word.length < capacity) yield { moves: [move], word: [...word, move.send!] };
    for (const partner of capacity === 0 ? (byAction.get(partnerKey(move)) ?? []) : [])
      if (partner.machine !== move.machine) yield { moves: [move, partner] };
  }
}

export function after(snapshot: Snapshot, { moves, word }: Transition): Snapshot {
  const next = { states: new Map(snapshot.states), words: new Map(snapshot.words) };
  for (const { machine, to } of moves) next.states.set(machine, to);
  if (word?.length === 0) next.words.delete(moves[0].on!);
  else if (word) next.words.set(moves[0].on!, word);
  return next;
}

export const isLoss = ({ moves, word }: Transition): boolean =>
  moves.length === 1 && moves[0].send !== undefined && !word;

/** The same for equal global states of one protocol. */
export const keyOf = ({ states, words }: Snapshot): string => JSON.stringify([[...states.values()], [...words].sort()]);
