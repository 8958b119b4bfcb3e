// Runs, replayed and judged by the definitions of the claims, without ways.
import { agrees, type Claim } from './claims.ts';
import { own, type Run, type RunStep } from './documents.ts';
import { matching } from './expression.ts';
import { demand } from './faults.ts';
import {
  channelAt,
  isFinal,
  isFree,
  isReceive,
  isSend,
  knownMoves,
  movesAt,
  partnersOf,
  sameAction,
  type Known,
  type Move,
  type Protocol,
} from './protocol.ts';
import { passes } from './ways.ts';

export interface GlobalState {
  known: Known;
  queues: Map<string, string[]>;
}

export function replay(protocol: Protocol, run: Run): GlobalState {
  const known: Known = new Map();
  for (const { name, initial } of protocol.machines.values()) {
    const state = own(run.start, name);
    demand(state !== undefined && initial.includes(state), 'run: not an initial state');
    known.set(name, state);
  }
  const queues = new Map([...protocol.channels.keys()].map((channel): [string, string[]] => [channel, []]));
  const advance = (step: RunStep): void => {
    const moves = known.get(step.machine) === step.from ? movesAt(protocol, step.machine, step.from) : [];
    demand(
      moves.some((move) => sameAction(move, step) && move.to === step.to),
      'run: no such move',
    );
    demand(!step.lost || (isSend(step) && channelAt(protocol, step)!.lossy), 'run: cannot be lost');
    known.set(step.machine, step.to);
  };
  const steps = [...run.steps];
  for (let step = steps.shift(); step; step = steps.shift()) {
    advance(step);
    const channel = channelAt(protocol, step);
    if (!channel || step.lost) continue;
    const queue = queues.get(channel.name)!;
    if (step.send === undefined) {
      demand(queue.shift() === step.receive, 'run: not at the head');
    } else if (channel.capacity === 0) {
      const taker = steps.shift();
      demand(
        taker && taker.machine !== step.machine && sameAction(taker, { receive: step.send, on: step.on }),
        'run: no partner',
      );
      advance(taker);
    } else {
      demand(queue.push(step.send) <= (channel.capacity ?? Infinity), 'run: the channel is full');
    }
  }
  return { known, queues };
}

/** Whether the state violates the claim or, for `reachable`, matches. */
export function witnesses(protocol: Protocol, { kind, alternatives }: Claim, { known, queues }: GlobalState): boolean {
  const queueOf = (move: Move): string[] => queues.get(move.on!)!;
  const canMake = (move: Move): boolean => {
    if (isFree(protocol, move)) return true;
    const capacity = channelAt(protocol, move)!.capacity;
    if (capacity === 0) return partnersOf(protocol, known, move).length > 0;
    return isSend(move) ? queueOf(move).length < capacity! : queueOf(move)[0] === move.receive;
  };
  const refuses = (moves: Move[]): boolean =>
    moves.length > 0 && moves.every((move) => isReceive(move) && queueOf(move).length > 0 && !canMake(move));
  const moves = knownMoves(protocol, known);
  const allFinal = [...known.keys()].every((machine) => isFinal(protocol, known, machine));
  const allEmpty = [...queues.values()].every((queue) => queue.length === 0);
  switch (kind) {
    case 'deadlock-free':
      return !moves.some(canMake) && allEmpty && !allFinal;
    case 'never-stuck':
      return !moves.some(canMake) && !(allEmpty && allFinal);
    case 'no-unspecified-reception':
      return [...known].some(([machine, state]) => refuses(movesAt(protocol, machine, state)));
    case 'no-unexpected-message':
      return [...protocol.channels.values()].some(
        ({ name, readers }) =>
          readers.length === 1 && refuses(moves.filter((move) => isReceive(move) && move.on === name)),
      );
    case 'never':
    case 'reachable':
      return alternatives.some(
        (one) =>
          agrees(one, known) && [...one.channels].every(([name, words]) => passes(matching(words), queues.get(name)!)),
      );
    case 'progress':
    case 'eventual-reception':
    case 'can-finish':
    case 'canAlwaysReach':
      // No single state shows a hang.
      return false;
  }
}
