import { listOf, type Action, type ChannelDocument, type MachineDocument, type ProtocolDocument } from './documents.ts';
import { distinct, wellFormed } from './faults.ts';

export interface Move extends Action {
  machine: string;
  from: string;
  to: string;
}

export interface Machine {
  name: string;
  initial: string[];
  final: string[];
  states: Map<string, Move[]>;
}

export interface Channel {
  name: string;
  lossy: boolean;
  capacity: number | undefined;
  alphabet: string[];
  /** The messages that an expression may name. */
  nameable: string[];
  writers: string[];
  readers: string[];
  users: string[];
}

export interface Protocol {
  machines: Map<string, Machine>;
  channels: Map<string, Channel>;
}

/** The states of some machines. */
export type Known = Map<string, string>;

export const unique = <T>(items: (T | undefined)[]): T[] => [...new Set(items)].filter((item) => item !== undefined);
export const allMoves = (machine: Machine): Move[] => [...machine.states.values()].flat();
export const isReceive = (move: Action): boolean => move.receive !== undefined;
export const isSend = (move: Action): boolean => move.send !== undefined;
export const sameAction = (a: Action, b: Action): boolean =>
  a.send === b.send && a.receive === b.receive && a.on === b.on;

function machineOf({ name, initial, final, states: written }: MachineDocument, channels: string[]): Machine {
  const states = new Map<string, Move[]>();
  for (const [from, moves] of Object.entries(written)) {
    states.set(
      from,
      moves.map(({ send, receive, on, to }) => ({ machine: name, from, send, receive, on, to })),
    );
  }
  const resting = [...states.keys()].filter((state) => states.get(state)!.length === 0);
  const machine = { name, initial: listOf(initial), final: final ?? resting, states };
  const named = [...machine.initial, ...machine.final, ...allMoves(machine).map((move) => move.to)];
  wellFormed(
    named.every((state) => states.has(state)),
    'an unknown state',
  );
  for (const move of allMoves(machine)) {
    wellFormed(move.on === undefined || channels.includes(move.on), 'an unknown channel');
  }
  return machine;
}

function channelOf(
  { name, lossy = false, capacity, messages, from, to }: ChannelDocument,
  machines: Machine[],
): Channel {
  const moves = machines.flatMap(allMoves).filter((move) => move.on === name);
  const used = unique(moves.map((move) => move.send ?? move.receive));
  wellFormed(!messages || used.every((message) => messages.includes(message)), 'an undeclared message');
  const names = machines.map((machine) => machine.name);
  const owners = (chosen: Move[], allowed: string[]): string[] => {
    wellFormed(
      allowed.every((machine) => names.includes(machine)),
      'an unknown machine',
    );
    wellFormed(
      chosen.every((move) => allowed.includes(move.machine)),
      'a use that is not allowed',
    );
    return unique(chosen.map((move) => move.machine));
  };
  const writers = owners(moves.filter(isSend), listOf(from ?? names));
  const readers = owners(moves.filter(isReceive), listOf(to ?? names));
  const alphabet = capacity === 0 ? [] : unique(moves.map((move) => move.send));
  const users = unique([...writers, ...readers]);
  return { name, lossy, capacity, alphabet, nameable: messages ?? used, writers, readers, users };
}

export function protocolOf(document: ProtocolDocument): Protocol {
  const channels = document.channels.map((channel) => channel.name);
  const machines = document.machines.map((machine) => machineOf(machine, channels));
  wellFormed(distinct(channels) && distinct(machines.map((machine) => machine.name)), 'a repeated name');
  return {
    machines: new Map(machines.map((machine) => [machine.name, machine])),
    channels: new Map(document.channels.map((channel) => [channel.name, channelOf(channel, machines)])),
  };
}

export function movesAt(protocol: Protocol, machine: string, state: string | undefined): Move[] {
  return (state !== undefined && protocol.machines.get(machine)?.states.get(state)) || [];
}

export function knownMoves(protocol: Protocol, known: Known): Move[] {
  return [...known].flatMap(([machine, state]) => movesAt(protocol, machine, state));
}

export function channelAt(protocol: Protocol, move: Action): Channel | undefined {
  return move.on === undefined ? undefined : protocol.channels.get(move.on);
}

export function isFinal(protocol: Protocol, known: Known, machine: string): boolean {
  return protocol.machines.get(machine)!.final.some((state) => state === known.get(machine));
}

/** Only a folded table has such a letter in a machine's place. It fits no condition on that machine's state. */
export function isStray(protocol: Protocol, known: Known, machine: string): boolean {
  return known.has(machine) && !protocol.machines.get(machine)!.states.has(known.get(machine)!);
}

export function isFree(protocol: Protocol, move: Move): boolean {
  const channel = channelAt(protocol, move);
  return !channel || (isSend(move) && (channel.lossy || channel.capacity === undefined));
}

export function partnersOf(protocol: Protocol, known: Known, move: Move): Move[] {
  const mirror = { on: move.on, send: move.receive, receive: move.send };
  return knownMoves(protocol, known).filter((other) => other.machine !== move.machine && sameAction(other, mirror));
}
