// When a move is possible, and what it does to its channel.
import type { Step } from '../../shared/documents.js';
import { type Context, type Known, PRICE } from './context.js';
import type { Custom, Simple } from './filter.js';
import { AllBut, type Heads } from './heads.js';

/** A condition on each of some channels. A content *meets* the way if it fits them all. */
export type Way = Map<string, Test>;

/** A condition that changes nothing, and that gives its heads unless it builds its own filter. */
export type Test = Custom | (Simple & { heads: Heads });

/** A way that gives the heads which it allows on each of its channels. */
export type WayByHeads = Map<string, Simple & { heads: AllBut }>;

/** What a receive, or a send that is not lost, needs of its channel and does to it. */
export function effectOf(move: Pick<Step, 'send' | 'receive'>, capacity?: number): Simple {
  if (move.receive) return { heads: new Set([move.receive]), take: true };
  return { append: move.send, shorterThan: capacity };
}

/** The moves that other machines have, in their known states, to make one step with this one. */
export function partnersOf(context: Context, move: Step, known: Known): Step[] {
  const { writers, readers } = context.channel(move.on!);
  const isPartner = ({ on, send, receive }: Step): boolean =>
    on === move.on && send === move.receive && receive === move.send;
  return context
    .each(move.send ? readers : writers)
    .filter((other) => other !== move.machine && known.has(other))
    .flatMap((other) => context.moves(other, known.get(other)!).filter(isPartner));
}

/** Whether a move is possible whatever the channels hold and whatever the other machines do. */
export function isFree(context: Context, { send, on }: Step): boolean {
  if (!on) return true;
  const { lossy, capacity } = context.channel(on);
  return send !== undefined && (lossy || capacity === undefined);
}

/**
 * The blocking way of some moves: the condition for none of them to be possible. The list is empty
 * if one of them always is. A machine whose state is not known is nobody's partner.
 */
export function blockingWays(context: Context, moves: Step[], known: Known): WayByHeads[] {
  if (moves.some((move) => isFree(context, move))) return [];
  const way: WayByHeads = new Map();
  for (const move of moves) {
    const channel = move.on!;
    const { capacity } = context.channel(channel);
    if (capacity === 0 && partnersOf(context, move, known).length > 0) return [];

    if (!way.has(channel)) way.set(channel, { heads: new AllBut(context, channel) });
    const condition = way.get(channel)!;
    // A receive waits at any other head than its message.
    if (move.receive) condition.heads.delete(move.receive);
    // A send waits while the channel is full. It then has a head, unless its capacity is 0.
    if (move.send) condition.atLeast = capacity;
    if (move.send && capacity !== 0) condition.heads.delete(null);
  }
  return ifSatisfiable(way);
}

/** The way with a message at the head of each of some channels, or no way if it forbids that. */
export function withMessageIn(
  context: Context,
  way: WayByHeads,
  channels: Iterable<string>,
): Way[] {
  const narrowed = new Map(context.each(way, PRICE.keep));
  for (const channel of channels) {
    const condition = way.get(channel);
    const excluded = [null, ...(condition?.heads.excluded ?? [])];
    narrowed.set(channel, { ...condition, heads: new AllBut(context, channel, excluded) });
  }
  return ifSatisfiable(narrowed);
}

/** A way that allows some channel no head is met by no global state, and is dropped. */
function ifSatisfiable(way: WayByHeads): WayByHeads[] {
  return [...way.values()].every(({ heads }) => heads.size > 0) ? [way] : [];
}
