import type { Alternative } from './claims.ts';
import { headsOf, matching } from './expression.ts';
import type { WordTest } from './language.ts';
import {
  channelAt,
  isFree,
  isSend,
  partnersOf,
  unique,
  type Channel,
  type Known,
  type Move,
  type Protocol,
} from './protocol.ts';

/** The oldest message, or null for "empty". */
export type Head = string | null;

export interface Condition {
  channel: string;
  /** The heads that it allows. Without them it allows any letter, even outside the alphabet. */
  heads?: Head[];
  /** What it asks of the word besides. */
  test?: WordTest;
}

/** All of these conditions. The way of a goal has at most one for each channel. */
export type Way = Condition[];

export const ANYTHING: Way = [];

export const anyHead = (channel: Channel): Head[] => [null, ...channel.alphabet];

export function headIn(heads: Head[]): WordTest<'empty' | boolean> {
  return {
    start: 'empty',
    next: (state, message) => (state === 'empty' ? heads.includes(message) : state),
    accepts: (state) => (state === 'empty' ? heads.includes(null) : state),
  };
}

export function full({ capacity = Infinity }: Channel): WordTest<number> {
  const next = (length: number): number => (capacity === Infinity ? 0 : Math.min(length + 1, capacity));
  return { start: 0, next, accepts: (length) => length >= capacity };
}

export const not = (test: WordTest): WordTest => ({ ...test, accepts: (state) => !test.accepts(state) });

export const passes = (test: WordTest, word: string[]): boolean =>
  test.accepts(word.reduce((state, message) => test.next(state, message), test.start));

/** Drops the ways that allow some channel no head. */
export const possible = (ways: Way[]): Way[] => ways.filter((way) => way.every(({ heads }) => heads?.length !== 0));

/** The blocking way of some moves, as a list of one or none. */
export function blocking(protocol: Protocol, known: Known, moves: Move[]): Way[] {
  const meets = (move: Move): boolean =>
    channelAt(protocol, move)?.capacity === 0 && partnersOf(protocol, known, move).length > 0;
  if (moves.some((move) => isFree(protocol, move) || meets(move))) return [];
  const way = unique(moves.map((move) => channelAt(protocol, move))).map((channel): Condition => {
    const here = moves.filter((move) => move.on === channel.name);
    const refused = channel.alphabet.filter((message) => !here.some((move) => move.receive === message));
    if (here.some(isSend) && channel.capacity !== 0)
      return { channel: channel.name, heads: refused, test: full(channel) };
    return { channel: channel.name, heads: [null, ...refused] };
  });
  return possible([way]);
}

/** The way, with a message at the head of a channel. */
export function withMessage(way: Way, { name, alphabet }: Channel): Way {
  const before: Condition = way.find(({ channel }) => channel === name) ?? { channel: name };
  const others = way.filter((condition) => condition !== before);
  return [...others, { ...before, heads: (before.heads ?? alphabet).filter((head) => head !== null) }];
}

export function wayOf(alternative: Alternative): Way {
  return [...alternative.channels].map(([channel, words]) => ({
    channel,
    heads: headsOf(words),
    test: matching(words),
  }));
}
