// A protocol read as one word, in which a machine is a place that always holds one letter, its state.
import { groupBy } from '../support/group-by.js';
import type { Projection, Transition } from './projection.js';
import {
  type Channel,
  type ChannelId,
  type MessageId,
  type MachineId,
  type Move,
  SEND,
  type StateId,
  type System,
} from './system.js';

/** A position in the word. To the automata it is a channel. */
export type Place = ChannelId;

export type Occupant = { machine: MachineId } | { channel: ChannelId };

/** Its `channels` are the places, each with the name that a certificate gives it, and its moves act on those. */
export interface Folding extends Projection {
  placeOf: Place[];
  /** For each place, its machine, or -1. */
  machineAt: MachineId[];
}

/** Moves of one machine with one effect on the channels, at most one from each state. `step` is any of them. */
export interface Action {
  step: Transition;
  targets: Map<StateId, StateId>;
}

export function fold(whole: System, order: Occupant[]): Folding {
  const placeOf: Place[] = [];
  const channelHere: Place[] = whole.channels.map(() => -1);
  const channels = order.map((occupant, place): Channel => {
    if ('channel' in occupant) {
      const channel = whole.channels[occupant.channel];
      channelHere[occupant.channel] = place;
      return { ...channel, name: `channel ${channel.name}` };
    }
    const { name, states } = whole.machines[occupant.machine];
    placeOf[occupant.machine] = place;
    const unused = { lossy: false, capacity: Infinity, initial: [], writers: [], readers: [] };
    return { ...unused, name: `machine ${name}`, messages: states, sent: states.length };
  });
  const placed = (origin: Move): Move => {
    const { kind, machine, from, to, channel, message, step } = origin;
    return { kind, machine, from, to, channel: channel < 0 ? -1 : channelHere[channel], message, step, origin };
  };
  return {
    machines: whole.machines.map((machine) => ({ ...machine, moves: machine.moves.map((list) => list.map(placed)) })),
    channels,
    whole,
    machineHere: [...whole.machines.keys()],
    channelHere,
    synchronous: order.map(() => false),
    placeOf,
    machineAt: order.map((occupant) => ('machine' in occupant ? occupant.machine : -1)),
  };
}

/** At a machine's place, the letters are its states. */
export const asState = (letter: MessageId): StateId => letter as number;
export const asLetter = (state: StateId): MessageId => state as number;

/** Every step of a machine, in the actions that a certificate can name. */
export function actionsOf({ machines, channels }: Folding, machine: MachineId): Action[] {
  const actions = new Map<string, Action>();
  for (const moves of machines[machine].moves) {
    for (const [effect, alike] of groupBy(moves, ({ kind, channel, message }) => `${kind} ${channel} ${message}`)) {
      for (const [nth, move] of alike.entries()) {
        for (const lost of move.kind === SEND && channels[move.channel].lossy ? [true, false] : [false]) {
          const key = `${effect} ${nth} ${lost}`;
          if (!actions.has(key)) actions.set(key, { step: { move, lost, partner: undefined }, targets: new Map() });
          actions.get(key)!.targets.set(move.from, move.to);
        }
      }
    }
  }
  return [...actions.values()];
}
