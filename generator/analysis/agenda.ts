// The questions that a protocol raises whatever its runs are. There can be far more of them than it has moves.
import type { PatternDocument } from '../../shared/documents.js';
import type { Move, System } from '../semantics/system.js';
import { cannotArrive, halfDuplex, type Meeting, neverFires } from './questions.js';

/** How many questions of each kind are spelt out. */
export const MOST_OF_A_KIND = 20_000;

/** The first questions of a kind, and the number of the others. */
interface Listed<T> {
  items: (T & { question: PatternDocument })[];
  omitted: number;
}

export interface Agenda {
  arrivals: Listed<Meeting>;
  /** A move fires if its question is refuted and, if that is `exact`, only then. */
  moves: Listed<{ move: Move; exact: boolean }>;
  halfDuplex: Listed<{ channels: [number, number] }>;
}

export function agendaOf(system: System): Agenda {
  return { arrivals: arrivals(system), moves: moves(system), halfDuplex: oppositePairs(system) };
}

/** Each message that is sent on a channel that a machine reads, at each of its states. A state has all or none. */
function arrivals(system: System): Agenda['arrivals'] {
  const inputs = system.machines.map((): number[] => []);
  system.channels.forEach(({ readers, sent }, channel) => {
    if (sent > 0) for (const reader of readers) inputs[reader].push(channel);
  });
  const listed: Agenda['arrivals'] = { items: [], omitted: 0 };
  system.machines.forEach(({ states }, machine) => {
    const perState = inputs[machine].reduce((sum, channel) => sum + system.channels[channel].sent, 0);
    for (const state of states.keys()) {
      if (listed.items.length + perState > MOST_OF_A_KIND) {
        listed.omitted += perState;
        continue;
      }
      for (const channel of inputs[machine]) {
        for (let message = 0; message < system.channels[channel].sent; message++) {
          const meeting = { machine, state, channel, message };
          listed.items.push({ ...meeting, question: cannotArrive(system, meeting) });
        }
      }
    }
  });
  return listed;
}

function moves(system: System): Agenda['moves'] {
  const all = system.machines.flatMap((machine) => machine.moves.flat());
  const items = all.slice(0, MOST_OF_A_KIND).map((move) => ({ move, ...neverFires(system, move) }));
  return { items, omitted: all.length - items.length };
}

/** Each two channels that join two machines in opposite directions. */
function oppositePairs(system: System): Agenda['halfDuplex'] {
  const links = [...system.channels.entries()]
    .filter(([, { writers, readers }]) => writers.length === 1 && readers.length === 1 && writers[0] !== readers[0])
    .map(([channel, { writers, readers }]) => ({
      channel,
      forth: `${writers[0]} ${readers[0]}`,
      back: `${readers[0]} ${writers[0]}`,
    }));
  // For each direction, the channels that the loop below has yet to pass, the next one last.
  const ahead = new Map<string, number[]>(links.map(({ forth }) => [forth, []]));
  for (const { channel, forth } of links.toReversed()) ahead.get(forth)?.push(channel);

  const listed: Agenda['halfDuplex'] = { items: [], omitted: 0 };
  for (const { channel, forth, back } of links) {
    ahead.get(forth)?.pop();
    const opposite = ahead.get(back) ?? [];
    const omitted = Math.max(0, listed.items.length + opposite.length - MOST_OF_A_KIND);
    listed.omitted += omitted;
    for (const other of opposite.slice(omitted).reverse()) {
      const channels: [number, number] = [channel, other];
      listed.items.push({ channels, question: halfDuplex(system, channels) });
    }
  }
  return listed;
}
