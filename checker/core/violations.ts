// What each claim of the form "no reachable global state..." forbids.
import type { Step } from '../../shared/documents.js';
import { type Context, type Known, PRICE } from './context.js';
import { type Clause, type Goal, matchesOf, partsOf, type SafetyClaim } from './goals.js';
import type { Head } from './heads.js';
import { blockingWays, type Way, type WayByHeads, withMessageIn } from './moves.js';

const IS_EMPTY = { heads: new Set<Head>([null]) };

/** The violations of some parts of a claim. For `reachable`, they are its matches. */
export function violationsOf(
  context: Context,
  claim: SafetyClaim,
  parts = partsOf(context, claim),
): Goal {
  const covered = new Set(parts);
  const machines = (): string[] =>
    context.machineNames().filter((name) => covered.has(`machine ${name}`));
  const channels = (): string[] =>
    context.channelNames().filter((name) => covered.has(`channel ${name}`));
  switch (claim.kind) {
    case 'deadlock-free':
      return [deadlocks(context, machines())];
    case 'never-stuck':
      return [stuckStates(context, machines(), channels())];
    case 'no-unspecified-reception':
      return machines().map((machine) => unspecifiedReceptions(context, machine));
    case 'no-unexpected-message':
      return channels().flatMap((channel) => unexpectedMessages(context, channel));
    case 'pattern':
    case 'reachable':
      return context
        .each(claim.alternatives, PRICE.keep)
        .filter((_, index) => covered.has(`alternative ${index + 1}`))
        .map((alternative) => matchesOf(context, alternative));
  }
}

/** No machine can move, all channels are empty, and one of these machines is not final. */
function deadlocks(context: Context, machines: string[]): Clause {
  const allEmpty: Way = new Map(context.channelNames().map((name) => [name, IS_EMPTY]));
  return standstills(context, machines, (blocking, hasUnfinished) => {
    if (!hasUnfinished) return [];
    // A blocking way that lets each channel be empty asks none to be full, so `allEmpty` meets it.
    const mayBeEmpty = context.every(blocking.values(), ({ heads }) => heads.has(null));
    return mayBeEmpty ? [allEmpty] : [];
  });
}

/**
 * No machine can move, and one of these machines is not final or one of these channels not empty.
 */
function stuckStates(context: Context, machines: string[], channels: string[]): Clause {
  return standstills(context, machines, (blocking, hasUnfinished) => {
    if (hasUnfinished) return [blocking];
    return channels.flatMap((channel) => withMessageIn(context, blocking, [channel]));
  });
}

/**
 * The global states in which no machine can move, and that `narrow` keeps. It gets the way for no
 * machine to move, and whether one of `machines` may be unfinished.
 */
function standstills(
  context: Context,
  machines: string[],
  narrow: (blocking: WayByHeads, hasUnfinished: boolean) => Way[],
): Clause {
  const isUnfinished = (machine: string, known: Known): boolean =>
    !known.has(machine) || !context.machine(machine).final.has(known.get(machine)!);

  function ways(known: Known): Way[] {
    const hasUnfinished = context.some(machines, (machine) => isUnfinished(machine, known));
    const blocking = blockingWays(context, context.movesOf(known), known);
    return blocking.flatMap((way) => narrow(way, hasUnfinished));
  }

  /** The same without the blocking way: one clause for the channels, and one for each machine. */
  function besidesBlocking(): Goal {
    // The empty map stands in for the blocking way, and asks nothing of any channel.
    const byChannel: Clause = { dependsOn: [], ways: () => narrow(new Map(), false) };
    const byMachine = (machine: string): Clause => ({
      dependsOn: [machine],
      ways: (known) => (isUnfinished(machine, known) ? narrow(new Map(), true) : []),
    });
    return [byChannel, ...machines.map(byMachine)];
  }

  return { dependsOn: [...context.protocol.machines.keys()], ways, besidesBlocking };
}

/** A machine can only receive, and each channel that it listens to has another message first. */
function unspecifiedReceptions(context: Context, machine: string): Clause {
  return refusals(context, machine, (moves) =>
    moves.every(({ receive }) => receive) ? moves : [],
  );
}

/** The only reader of a channel listens to it, and cannot take the message at its head. */
function unexpectedMessages(context: Context, channel: string): Goal {
  const { readers } = context.channel(channel);
  if (readers.size !== 1) return [];
  const [reader] = readers;
  const listens = ({ receive, on }: Step): boolean => receive !== undefined && on === channel;
  return [refusals(context, reader, (moves) => moves.filter(listens))];
}

/**
 * The machine is in a state among whose moves `pick` finds some receives, and each channel of those
 * receives has a message at its head that none of them takes.
 */
function refusals(context: Context, machine: string, pick: (moves: Step[]) => Step[]): Clause {
  const byState = new Map<string, Way[]>();
  for (const state of context.states(machine)) {
    const receives = pick(context.moves(machine, state));
    const blocking = receives.length > 0 ? blockingWays(context, receives, new Map()) : [];
    const ways = blocking.flatMap((way) => withMessageIn(context, way, way.keys()));
    byState.set(state, ways);
  }
  const inAnyState = [...byState.values()].flat();
  return {
    dependsOn: [machine],
    ways: (known) => (known.has(machine) ? byState.get(known.get(machine)!)! : inAnyState),
  };
}
