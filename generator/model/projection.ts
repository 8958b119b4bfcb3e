import { groupBy } from '../support/group-by.js';
import {
  type ChannelId,
  type Content,
  INTERNAL,
  type MachineId,
  type Move,
  RECEIVE,
  SEND,
  type StateId,
  type System,
} from './system.js';

/** The protocol as one proof sees it: some machines may be hidden, or some channels synchronous. */
export interface Projection extends System {
  whole: System;
  /** For each machine and channel of the whole protocol, its number here, or -1. */
  machineHere: MachineId[];
  channelHere: ChannelId[];
  synchronous: boolean[];
}

/** One step of a projection: a move, which may lose its message or be joined with its receive. */
export interface Transition {
  move: Move;
  lost: boolean;
  partner: Move | undefined;
}

export function wholeProjection(system: System, synchronous: ChannelId[] = []): Projection {
  const { machines, channels } = system;
  const flags = channels.map(() => false);
  for (const channel of synchronous) flags[channel] = true;
  const [machineHere, channelHere] = [[...machines.keys()], [...channels.keys()]];
  return { machines, channels, whole: system, machineHere, channelHere, synchronous: flags };
}

/** Hides all but the visible machines. A move on a forgotten channel becomes internal. */
export function projectionOf(system: System, visible: Set<MachineId>): Projection {
  if (visible.size === system.machines.length) return wholeProjection(system);
  let count = 0;
  const machineHere = system.machines.map((_, machine) => (visible.has(machine) ? count++ : -1));
  const here = (machines: MachineId[]): MachineId[] => machines.map((machine) => machineHere[machine]);
  const seen = (machine: MachineId): boolean => visible.has(machine);
  const channels: Projection['channels'] = [];
  const channelHere = system.channels.map((channel) => {
    if (!channel.writers.every(seen) || !channel.readers.every(seen)) return -1;
    return channels.push({ ...channel, writers: here(channel.writers), readers: here(channel.readers) }) - 1;
  });
  const project = (origin: Move): Move => {
    const channel = origin.channel < 0 ? -1 : channelHere[origin.channel];
    const { to, message, step } = origin;
    const kind = channel < 0 ? INTERNAL : origin.kind;
    return { kind, machine: machineHere[origin.machine], to, channel, message, step, origin };
  };
  const machines = system.machines
    .filter((_, machine) => visible.has(machine))
    .map((machine) => ({ ...machine, moves: machine.moves.map((moves) => moves.map(project)) }));
  return { machines, channels, whole: system, machineHere, channelHere, synchronous: channels.map(() => false) };
}

export function hidesMachines(projection: Projection): boolean {
  return projection.machines.length < projection.whole.machines.length;
}

/** The steps that begin with a move of one of the active machines, whatever the channels hold. */
export function transitionsOf(
  projection: Projection,
  states: ArrayLike<StateId>,
  active: Iterable<MachineId>,
): Transition[] {
  const transitions: Transition[] = [];
  for (const machine of active) {
    for (const move of projection.machines[machine].moves[states[machine]]) {
      const { kind, channel } = move;
      if (kind === INTERNAL || !projection.synchronous[channel])
        transitions.push({ move, lost: false, partner: undefined });
      else if (kind === SEND) {
        const [reader] = projection.channels[channel].readers;
        for (const partner of receivesOf(move, projection.machines[reader].moves[states[reader]]))
          transitions.push({ move, lost: false, partner });
      }
      if (kind === SEND && projection.channels[channel].lossy)
        transitions.push({ move, lost: true, partner: undefined });
    }
  }
  return transitions;
}

const receivesByLetter = new WeakMap<Move[], Map<string, Move[]>>();

/** Those of a state's moves that take what a send gives. They are indexed, since both machines may have very many. */
function receivesOf(send: Move, moves: Move[]): Move[] {
  const letter = ({ channel, message }: Move): string => `${channel} ${message}`;
  if (!receivesByLetter.has(moves))
    receivesByLetter.set(
      moves,
      groupBy(
        moves.filter(({ kind }) => kind === RECEIVE),
        letter,
      ),
    );
  return receivesByLetter.get(moves)!.get(letter(send)) ?? [];
}

/** What a step does to its channel. */
export function effectOf({ move, lost, partner }: Transition): Move['kind'] {
  return lost || partner ? INTERNAL : move.kind;
}

export function statesAfter(states: StateId[], { move, partner }: Transition): StateId[] {
  const after = states.slice();
  after[move.machine] = move.to;
  if (partner) after[partner.machine] = partner.to;
  return after;
}

/** The content from which a step gives this one. */
export function contentBefore(content: Content, step: Transition): Content {
  const { channel, message } = step.move;
  if (effectOf(step) === INTERNAL) return content;
  return content.with(
    channel,
    effectOf(step) === SEND ? content[channel].slice(0, -1) : [message, ...content[channel]],
  );
}
