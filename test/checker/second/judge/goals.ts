// What a table excludes: the violations of a cover's parts, or the target of a run's part.
import { agrees, type Claim, type Part } from './claims.ts';
import type { Cover } from './documents.ts';
import {
  allMoves,
  channelAt,
  isFinal,
  isFree,
  isReceive,
  isSend,
  isStray,
  knownMoves,
  movesAt,
  partnersOf,
  unique,
  type Channel,
  type Known,
  type Move,
  type Protocol,
} from './protocol.ts';
import { anyHead, ANYTHING, blocking, full, not, possible, wayOf, withMessage, type Way } from './ways.ts';

export interface Goal {
  ways(known: Known): Way[];
  own: string[];
}

/** The moves of the machine's known state, or else of each of its states. */
function moveLists(protocol: Protocol, known: Known, machine: string): Move[][] {
  if (known.has(machine)) return [movesAt(protocol, machine, known.get(machine))];
  return [...protocol.machines.get(machine)!.states.values()];
}

export function countedMoves(protocol: Protocol, machine: string, state: string): Move[] {
  const ahead = new Set([state]);
  for (const from of ahead) for (const move of movesAt(protocol, machine, from)) ahead.add(move.to);
  const moves = movesAt(protocol, machine, state);
  return [...ahead].some((from) => movesAt(protocol, machine, from).some(isReceive)) ? moves.filter(isReceive) : moves;
}

export function takenBy(protocol: Protocol, known: Known, channel: Channel): string[] {
  const moves = knownMoves(protocol, known).filter((move) => move.on === channel.name);
  return channel.alphabet.filter((message) => moves.some((move) => move.receive === message));
}

function waysToMove(protocol: Protocol, known: Known, move: Move): Way[] {
  if (isFree(protocol, move)) return [ANYTHING];
  const channel = channelAt(protocol, move)!;
  if (channel.capacity === 0) {
    const unknown = (isSend(move) ? channel.readers : channel.writers).some((machine) => !known.has(machine));
    return unknown || partnersOf(protocol, known, move).length > 0 ? [ANYTHING] : [];
  }
  if (move.receive !== undefined) return [[{ channel: channel.name, heads: [move.receive] }]];
  return [[{ channel: channel.name, heads: anyHead(channel), test: not(full(channel)) }]];
}

function goalOfParts(protocol: Protocol, claim: Claim, parts: Part[]): Goal {
  const machines = unique(parts.map((part) => part.machine));
  const channels = unique(parts.map((part) => part.channel)).map((name) => protocol.channels.get(name)!);
  const alternatives = parts.flatMap((part) => part.alternatives ?? []);
  const everyone = [...protocol.machines.keys()];
  const unfinished = (known: Known): boolean => machines.some((machine) => !isFinal(protocol, known, machine));
  const stuck = (known: Known): Way[] => blocking(protocol, known, knownMoves(protocol, known));
  const refusing = (known: Known, receives: Move[]): Way[] => {
    if (receives.length === 0 || !receives.every(isReceive)) return [];
    const heard = unique(receives.map((move) => channelAt(protocol, move)));
    return possible(blocking(protocol, known, receives).map((way) => heard.reduce(withMessage, way)));
  };

  switch (claim.kind) {
    case 'never-stuck': {
      const leftOver = (way: Way): Way[] => possible(channels.map((channel) => withMessage(way, channel)));
      return { own: everyone, ways: (known) => (unfinished(known) ? stuck(known) : stuck(known).flatMap(leftOver)) };
    }
    case 'deadlock-free': {
      const allEmpty = [...protocol.channels.keys()].map((channel) => ({ channel, heads: [null] }));
      const mayBeEmpty = (way: Way): boolean => way.every(({ heads }) => heads?.includes(null));
      return { own: everyone, ways: (known) => (unfinished(known) && stuck(known).some(mayBeEmpty) ? [allEmpty] : []) };
    }
    case 'no-unspecified-reception': {
      const lists = (known: Known): Move[][] => machines.flatMap((machine) => moveLists(protocol, known, machine));
      return { own: machines, ways: (known) => lists(known).flatMap((moves) => refusing(known, moves)) };
    }
    case 'no-unexpected-message': {
      const single = channels.filter(({ readers }) => readers.length === 1);
      const unexpected = (known: Known, { name, readers }: Channel): Way[] =>
        moveLists(protocol, known, readers[0]).flatMap((moves) =>
          refusing(
            known,
            moves.filter((move) => isReceive(move) && move.on === name),
          ),
        );
      return {
        own: single.flatMap(({ readers }) => readers),
        ways: (known) => single.flatMap((one) => unexpected(known, one)),
      };
    }
    case 'progress': {
      const [machine] = machines;
      const used = unique(allMoves(protocol.machines.get(machine)!).map((move) => channelAt(protocol, move)));
      const ways = (known: Known): Way[] => {
        if (!known.has(machine) || isFinal(protocol, known, machine)) return [ANYTHING];
        return countedMoves(protocol, machine, known.get(machine)!).flatMap((move) =>
          waysToMove(protocol, known, move),
        );
      };
      return { own: [machine, ...used.flatMap(({ capacity, users }) => (capacity === 0 ? users : []))], ways };
    }
    case 'eventual-reception': {
      const [channel] = channels;
      const ways = (known: Known): Way[] => {
        if (channel.readers.some((reader) => isStray(protocol, known, reader))) return [];
        const unknown = channel.readers.some((reader) => !known.has(reader));
        const taken = unknown ? channel.alphabet : takenBy(protocol, known, channel);
        return [[{ channel: channel.name, heads: [null, ...taken] }]];
      };
      return { own: channel.readers, ways };
    }
    case 'never':
    case 'reachable':
    case 'can-finish':
    case 'canAlwaysReach':
      return {
        own: alternatives.flatMap(({ states }) => [...states.keys()]),
        ways: (known) => alternatives.filter((one) => agrees(one, known)).map(wayOf),
      };
  }
}

export function fitsWhen(protocol: Protocol, when: Cover['when'], known: Known): boolean {
  if (!when || !known.has(when.machine)) return true;
  return when.states.includes(known.get(when.machine)!) && !isStray(protocol, known, when.machine);
}

/** For a "can always" claim, `parts` is the one part whose target is meant. */
export function goalOf(protocol: Protocol, claim: Claim, parts: Part[], when?: Cover['when']): Goal {
  const { own, ways } = goalOfParts(protocol, claim, parts);
  return {
    own: when ? [...own, when.machine] : own,
    ways: (known) => (fitsWhen(protocol, when, known) ? ways(known) : []),
  };
}
