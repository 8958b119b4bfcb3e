// When a move is possible, and what it does to its channel.
import type { Step } from '../shared/documents.js';
import { AllBut } from './all-but.js';
import { type Context, type Known, PRICE } from './context.js';
import type { Action } from './filter.js';

/** A condition on each of some channels. */
export type Way = Map<string, Action>;
/** A way that lists the heads that it allows. */
export type ByHeads = Map<string, Action & { heads: AllBut }>;

/** What a send that is not lost, or a receive, needs of its channel and does to it. */
export const effectOf = ({ send, receive }: Pick<Step, 'send' | 'receive'>, capacity?: number): Action =>
  receive ? { heads: new Set([receive]), take: true } : { append: send, shorterThan: capacity };

/** The moves that other machines have, in their known states, to make one step together with this one. */
export function partnersOf(context: Context, { machine, send, receive, on }: Step, known: Known): Step[] {
  return context.each(context.channel(on!)[send ? 'readers' : 'writers']).flatMap((other) => {
    const state = other === machine ? undefined : known.get(other);
    const moves = state === undefined ? [] : context.moves(other, state);
    return moves.filter((move) => move.on === on && move.send === receive && move.receive === send);
  });
}

/** Whether a move is possible whatever the channels hold and whatever the other machines do. */
export const isFree = (context: Context, { send, on }: Step): boolean =>
  !on || (!!send && (context.channel(on).lossy || context.channel(on).capacity === undefined));

/** The way, if there is one, for none of these moves to be possible. A machine that is not known is no partner. */
export function blocking(context: Context, moves: Step[], known: Known): ByHeads[] {
  if (moves.some((move) => isFree(context, move))) return [];
  const way: ByHeads = new Map();
  for (const move of moves) {
    const { capacity } = context.channel(move.on!);
    if (capacity === 0 && partnersOf(context, move, known).length > 0) return [];
    const test = way.get(move.on!) ?? { heads: new AllBut(context, move.on!) };
    // A receive waits at any other head, and a send at a channel that is full.
    if (capacity !== 0) test.heads.delete(move.receive ?? null);
    way.set(move.on!, move.send ? { ...test, atLeast: capacity } : test);
  }
  return satisfiable(way);
}

/** The way with a message in each of these channels, if it allows that. */
export function filled(context: Context, way: ByHeads, channels: Iterable<string>): Way[] {
  const result = new Map(context.each(way, PRICE.keep));
  for (const channel of channels) {
    const excluded = way.get(channel)?.heads.excluded ?? [];
    result.set(channel, { ...way.get(channel), heads: new AllBut(context, channel, [null, ...excluded]) });
  }
  return satisfiable(result);
}

const satisfiable = (way: ByHeads): ByHeads[] => ([...way.values()].every(({ heads }) => heads.size > 0) ? [way] : []);
