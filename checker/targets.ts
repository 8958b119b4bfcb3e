// What each claim of the form "from every reachable global state, some run leads to..." aims at.
import type { Alternative, Claim } from '../shared/claims.js';
import type { Step, Words } from '../shared/documents.js';
import { EMPTY_WORD } from '../shared/expression.js';
import { AllBut, type Heads } from './all-but.js';
import { type Context, type Head, type Known, PRICE } from './context.js';
import { blocking, filled, isFree, partnersOf, type Way } from './moves.js';
import { type Case, type Goal, matches } from './violations.js';
import { outside } from './words.js';

/**
 * `met` has every global state of the target. Each of `missed` has every global state in which one alternative of the
 * target does not hold, or can cease to hold while the machines that are `still` do not move.
 */
export type Target = { met: Goal; missed: Missed[] };
type Missed = (still: Known | Set<string>) => Goal;

const ANYTHING: Way[] = [new Map() as Way];

/** `part` is one of the claim's parts. */
export function targetOf(context: Context, claim: Claim, part: string, words: Record<string, Words>[] = []): Target {
  if (claim.kind === 'progress') return progress(context, part.slice('machine '.length));
  if (claim.kind === 'eventual-reception') return reception(context, part.slice('channel '.length));
  const states = new Map(context.names('machine').map((name) => [name, context.machine(name).final]));
  const channels = new Map(context.names('channel').map((name) => [name, EMPTY_WORD]));
  const alternatives = claim.kind === 'can-finish' ? [{ states, channels }] : claim.alternatives;
  const met = alternatives.map((alternative) => matches(context, alternative));
  return { met, missed: alternatives.map((alternative, at) => mismatch(context, alternative, words[at] ?? {})) };
}

function progress(context: Context, machine: string): Target {
  const { states, final } = context.machine(machine);
  const all = context.each([...states.values()].flat(), PRICE.keep);
  const sources = new Map(context.states(machine).map((state) => [state, [] as string[]]));
  for (const { from, to } of all) sources.get(to)?.push(from);
  const receiveAhead = new Set(all.flatMap(({ from, receive }) => (receive ? from : [])));
  for (const state of receiveAhead) for (const source of sources.get(state) ?? []) receiveAhead.add(source);
  const handshakes = new Set(all.flatMap(({ on }) => (on && context.channel(on).capacity === 0 ? on : [])));
  const watches = [...new Set([machine, ...[...handshakes].flatMap(context.users)])];

  /** The target holds where the machine is final, or one of the moves that count is possible. */
  function goal(ifFinal: Way[], otherwise: (counted: Step[], known: Known) => Way[]): Goal {
    function ways(known: Known, state = known.get(machine)): Way[] {
      if (state === undefined) return ANYTHING;
      const counted = context.moves(machine, state).filter(({ receive }) => receive || !receiveAhead.has(state));
      return final.has(state) ? ifFinal : otherwise(counted, known);
    }
    return [{ watches, ways }];
  }
  const met = goal(ANYTHING, (moves, known) => moves.flatMap((move) => enabling(context, move, known)));
  return { met, missed: [() => goal([], (moves, known) => blocking(context, moves, known))] };
}

/** The way for a move to be possible. A machine that is not known may be a partner. */
function enabling(context: Context, move: Step, known: Known): Way[] {
  if (!move.on || isFree(context, move)) return ANYTHING;
  const { capacity, readers, writers } = context.channel(move.on);
  if (capacity === 0) {
    const alone = context.allIn(move.send ? readers : writers, known) && partnersOf(context, move, known).length === 0;
    return alone ? [] : ANYTHING;
  }
  const heads = move.receive ? new Set([move.receive]) : new AllBut(context, move.on);
  return [new Map([[move.on, { heads, shorterThan: move.send ? capacity : undefined }]])];
}

function reception(context: Context, channel: string): Target {
  const { readers, writers, sent } = context.channel(channel);
  /** The channel has one of some heads. A head is `taken` if a known reader can receive it. */
  function withHeads(allowed: (taken: string[], known: Known) => Heads): Goal {
    function ways(known: Known): Way[] {
      const moves = context.movesOf(new Map(context.each(known).filter(([name]) => readers.has(name))));
      const taken = moves.flatMap(({ on, receive }) => (on === channel && receive && sent.has(receive) ? receive : []));
      const heads = allowed(taken, known);
      return heads.size > 0 ? [new Map([[channel, { heads }]])] : [];
    }
    return [{ watches: [...readers], ways }];
  }
  const met = withHeads((taken, known) =>
    context.allIn(readers, known) ? new Set<Head>([null, ...taken]) : new AllBut(context, channel),
  );
  const missed: Missed = (still) => {
    const mayBeFilled = sent.size > 0 && !context.allIn(writers, still);
    return withHeads((taken) => new AllBut(context, channel, mayBeFilled ? taken : [null, ...taken]));
  };
  return { met, missed: [missed] };
}

/** A machine or a channel does not fit the alternative, or a machine that is not still can change it. */
function mismatch(context: Context, { states, channels }: Alternative, words: Record<string, Words>): Missed {
  const machines = context.each(states, PRICE.keep).map(([name, set]): Case => {
    return { watches: [name], ways: (known) => (known.has(name) && set.has(known.get(name)!) ? [] : ANYTHING) };
  });
  const unlike = context.each(channels, PRICE.keep).map(([name, expression]) => {
    let ways = expression === EMPTY_WORD ? filled(context, new Map(), [name]) : ANYTHING;
    if (Object.hasOwn(words, name)) ways = [outside(context, name, expression, words[name])];
    return (still: Known | Set<string>): Way[] => (context.allIn(context.users(name), still) ? ways : ANYTHING);
  });
  return (still) => [...machines, { watches: [], ways: () => unlike.flatMap((ways) => ways(still)) }];
}
