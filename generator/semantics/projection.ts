import { groupBy } from '../support/group-by.js';
import {
  type ChannelId,
  type Content,
  INTERNAL,
  type MachineId,
  mayWait,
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
    const { from, to, message, step } = origin;
    const kind = channel < 0 ? INTERNAL : origin.kind;
    return { kind, machine: machineHere[origin.machine], from, to, channel, message, step, origin };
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
  const partners = (send: Move): Move[] => partnersOf(projection, states, send);
  for (const machine of active)
    addSteps(projection, projection.machines[machine].moves[states[machine]], partners, transitions);
  return transitions;
}

/** The steps that begin with a move from one state, whatever the channels hold and wherever the other machines are. */
export function transitionsFrom(projection: Projection, machine: MachineId, state: StateId): Transition[] {
  const { machines, channels } = projection;
  const partners = (send: Move): Move[] =>
    channels[send.channel].readers.flatMap((reader) =>
      reader === machine ? [] : machines[reader].moves.flatMap((moves) => receivesOf(send, moves)),
    );
  return addSteps(projection, machines[machine].moves[state], partners, []);
}

function addSteps(
  projection: Projection,
  moves: Move[],
  partners: (send: Move) => Move[],
  steps: Transition[],
): Transition[] {
  for (const move of moves) {
    const { kind, channel } = move;
    if (kind === INTERNAL) steps.push({ move, lost: mustLose(projection, move), partner: undefined });
    else if (!isJoined(projection, channel)) steps.push({ move, lost: false, partner: undefined });
    else if (kind === SEND) for (const partner of partners(move)) steps.push({ move, lost: false, partner });
    if (kind === SEND && projection.channels[channel].lossy) steps.push({ move, lost: true, partner: undefined });
  }
  return steps;
}

/** A forgotten channel may be full, and a send on it is then possible only if it loses its message. */
function mustLose({ whole }: Projection, { origin }: Move): boolean {
  if (origin?.kind !== SEND) return false;
  const { lossy, capacity } = whole.channels[origin.channel];
  return lossy && capacity < Infinity;
}

/** Whether a send on a channel and its receive are one step. */
const isJoined = ({ synchronous, channels }: Projection, channel: ChannelId): boolean =>
  synchronous[channel] || channels[channel].capacity === 0;

/** The receives that the other machines have for a send. A machine whose state is -1 has none. */
export function partnersOf({ machines, channels }: System, states: ArrayLike<StateId>, send: Move): Move[] {
  return channels[send.channel].readers.flatMap((reader) =>
    reader === send.machine || states[reader] < 0 ? [] : receivesOf(send, machines[reader].moves[states[reader]]),
  );
}

/** Whether a move is possible in the whole protocol wherever it is possible in the projection. */
export function isSure({ whole }: Projection, { kind, origin }: Move): boolean {
  return kind !== INTERNAL || origin === undefined || !mayWait(whole.channels, origin);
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
