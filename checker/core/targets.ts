// What each claim of the form "from every reachable global state, some run leads to..." aims at.
import type { Alternative, Claim } from '../../shared/claims.js';
import type { Step } from '../../shared/documents.js';
import { EMPTY_WORD } from '../../shared/expression.js';
import { type Context, type Known, PRICE } from './context.js';
import { ANY_CONTENT, type Goal, matchesOf } from './goals.js';
import { AllBut, type Head } from './heads.js';
import { isFree, partnersOf, type Way } from './moves.js';

/** The target of one part of a "can always" claim. */
export type Target =
  | ProgressTarget
  | { kind: 'reception'; channel: string }
  | { kind: 'match'; alternatives: Alternative[] };

/** The machine is final, or one of the moves that count in its state is possible. */
export interface ProgressTarget {
  kind: 'progress';
  machine: string;
  countedMoves: (state: string) => Step[];
  /** The machine, and those that can be its partners on a channel of capacity 0. */
  dependsOn: string[];
}

/** `part` is one of the claim's parts. */
export function targetOf(context: Context, claim: Claim, part: string): Target {
  if (claim.kind === 'progress') return progressTarget(context, part.slice('machine '.length));
  if (claim.kind === 'eventual-reception') {
    return { kind: 'reception', channel: part.slice('channel '.length) };
  }
  if (claim.kind === 'can-finish') return { kind: 'match', alternatives: [allFinished(context)] };
  return { kind: 'match', alternatives: claim.alternatives };
}

/** Every machine is final, and every channel is empty. */
function allFinished(context: Context): Alternative {
  return {
    states: new Map(context.machineNames().map((name) => [name, context.machine(name).final])),
    channels: new Map(context.channelNames().map((name) => [name, EMPTY_WORD])),
  };
}

/** Only receives count in a state from which some path has a receive. Elsewhere all moves do. */
function progressTarget(context: Context, machine: string): ProgressTarget {
  const moves = context.each([...context.machine(machine).states.values()].flat(), PRICE.keep);
  const predecessors = new Map(context.states(machine).map((state) => [state, [] as string[]]));
  for (const { from, to } of moves) predecessors.get(to)!.push(from);
  const hasReceiveAhead = new Set(moves.filter(({ receive }) => receive).map(({ from }) => from));
  // A loop over a set also visits what it adds.
  for (const state of hasReceiveAhead) {
    for (const predecessor of predecessors.get(state)!) hasReceiveAhead.add(predecessor);
  }

  function countedMoves(state: string): Step[] {
    const all = context.moves(machine, state);
    return hasReceiveAhead.has(state) ? all.filter(({ receive }) => receive) : all;
  }

  const channels = new Set(moves.flatMap(({ on }) => on ?? []));
  const handshakes = [...channels].filter((channel) => context.channel(channel).capacity === 0);
  const partners = handshakes.flatMap((channel) => context.users(channel));
  return {
    kind: 'progress',
    machine,
    countedMoves,
    dependsOn: [...new Set([machine, ...partners])],
  };
}

/** A goal that has every global state in which the target holds. */
export function goalOf(context: Context, target: Target): Goal {
  switch (target.kind) {
    case 'progress':
      return [
        { dependsOn: target.dependsOn, ways: (known) => progressWays(context, target, known) },
      ];
    case 'reception': {
      const dependsOn = [...context.channel(target.channel).readers];
      return [{ dependsOn, ways: (known) => receptionWays(context, target.channel, known) }];
    }
    case 'match':
      return target.alternatives.map((alternative) => matchesOf(context, alternative));
  }
}

function progressWays(context: Context, target: ProgressTarget, known: Known): Way[] {
  const state = known.get(target.machine);
  if (state === undefined || context.machine(target.machine).final.has(state)) return ANY_CONTENT;
  return target.countedMoves(state).flatMap((move) => enablingWays(context, move, known));
}

/** The way for a move to be possible. A machine whose state is not known may be its partner. */
function enablingWays(context: Context, move: Step, known: Known): Way[] {
  if (isFree(context, move)) return ANY_CONTENT;
  const channel = move.on!;
  const { capacity, readers, writers } = context.channel(channel);
  if (capacity === 0) {
    const isOtherEndKnown = context.allIn(move.send ? readers : writers, known);
    const hasNoPartner = isOtherEndKnown && partnersOf(context, move, known).length === 0;
    return hasNoPartner ? [] : ANY_CONTENT;
  }
  if (move.receive) return [new Map([[channel, { heads: new Set([move.receive]) }]])];
  return [new Map([[channel, { heads: new AllBut(context, channel), shorterThan: capacity }]])];
}

/**
 * The channel is empty, or a reader can take its head. One whose state is not known can take any.
 */
function receptionWays(context: Context, channel: string, known: Known): Way[] {
  const heads = context.allIn(context.channel(channel).readers, known)
    ? new Set<Head>([null, ...takenMessages(context, channel, known)])
    : new AllBut(context, channel);
  return [new Map([[channel, { heads }]])];
}

/** The messages of a channel's alphabet that some known reader can receive in its state. */
export function takenMessages(context: Context, channel: string, known: Known): string[] {
  const { readers, alphabet } = context.channel(channel);
  const knownReaders = new Map(context.each(known).filter(([machine]) => readers.has(machine)));
  return context
    .movesOf(knownReaders)
    .filter(({ on }) => on === channel)
    .flatMap(({ receive }) => receive ?? [])
    .filter((message) => alphabet.has(message));
}
