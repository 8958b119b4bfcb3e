import type { Step } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';
import type { Index } from '../support/brand.js';

/** Places in the lists of a system: of its machines, of one machine's states, of its channels and of one's messages. */
export type MachineId = Index<'machine'>;
export type StateId = Index<'state'>;
export type ChannelId = Index<'channel'>;
export type MessageId = Index<'message'>;

export const INTERNAL = 0;
export const SEND = 1;
export const RECEIVE = 2;

/** The head of an empty channel. */
export const EMPTY = -1;

export interface Move {
  kind: typeof INTERNAL | typeof SEND | typeof RECEIVE;
  machine: MachineId;
  from: StateId;
  to: StateId;
  /** -1 for an internal move. */
  channel: ChannelId;
  message: MessageId;
  step: Step;
  /** In a projection, the move of the whole protocol that this one stands for. */
  origin: Move | undefined;
}

export interface Machine {
  name: string;
  states: string[];
  initial: StateId[];
  final: boolean[];
  /** Whether each state is a receive state. */
  waiting: boolean[];
  /** Whether each state has only moves that may have to wait. */
  mayBlock: boolean[];
  moves: Move[][];
}

export interface Channel {
  name: string;
  lossy: boolean;
  /** Infinity if it has none. */
  capacity: number;
  /** What it holds at the start: nothing, unless a search goes on from the end of a run. */
  initial: MessageId[];
  writers: MachineId[];
  readers: MachineId[];
  /** The first `sent` messages are those that some move sends. */
  messages: string[];
  sent: number;
}

/** A protocol with numbers for names. */
export interface System {
  machines: Machine[];
  channels: Channel[];
}

/** The content of each channel, oldest message first. */
export type Content = MessageId[][];

export function numbered(names: Iterable<string>): Map<string, number> {
  const numbers = new Map<string, number>();
  for (const name of names) if (!numbers.has(name)) numbers.set(name, numbers.size);
  return numbers;
}

/** Neither a protocol nor its system ever changes, so all who ask for the system can share one. */
const compiled = new WeakMap<Protocol, System>();

export function compile(protocol: Protocol): System {
  if (!compiled.has(protocol)) compiled.set(protocol, inNumbers(protocol));
  return compiled.get(protocol)!;
}

function inNumbers(protocol: Protocol): System {
  const channelNumbers = numbered(protocol.channels.keys());
  const sent = [...protocol.channels].map(() => new Set<string>());
  for (const { states } of protocol.machines.values()) {
    for (const steps of states.values())
      for (const { send, on } of steps) if (send) sent[channelNumbers.get(on!)!].add(send);
  }
  const channels = [...protocol.channels].map(([name, { lossy, messages, capacity = Infinity }], index): Channel => {
    const all = [...new Set([...sent[index], ...messages])];
    return { name, lossy, capacity, initial: [], writers: [], readers: [], messages: all, sent: sent[index].size };
  });
  const messageNumbers = channels.map(({ messages }) => numbered(messages));

  const machines = [...protocol.machines].map(([name, source], machine): Machine => {
    const states = [...source.states.keys()];
    const stateNumbers = numbered(states);
    const compileMove = (step: Step): Move => {
      const [from, to] = [stateNumbers.get(step.from)!, stateNumbers.get(step.to)!];
      if (!step.on) return { kind: INTERNAL, machine, from, to, channel: -1, message: -1, step, origin: undefined };
      const channel = channelNumbers.get(step.on)!;
      const users = step.send ? channels[channel].writers : channels[channel].readers;
      if (users.at(-1) !== machine) users.push(machine);
      const message = messageNumbers[channel].get(step.send ?? step.receive!)!;
      return { kind: step.send ? SEND : RECEIVE, machine, from, to, channel, message, step, origin: undefined };
    };
    const moves = [...source.states.values()].map((steps) => steps.map(compileMove));
    return {
      name,
      states,
      initial: source.initial.map((state) => stateNumbers.get(state)!),
      final: states.map((state) => source.final.has(state)),
      waiting: moves.map((list) => list.every(({ kind }) => kind === RECEIVE)),
      mayBlock: moves.map((list) => list.every((move) => mayWait(channels, move))),
      moves,
    };
  });
  return { machines, channels };
}

/** Whether a move is a receive, or a send that can neither count on room nor lose its message. */
export function mayWait(channels: Channel[], { kind, channel }: Move): boolean {
  return kind === RECEIVE || (kind === SEND && channels[channel].capacity < Infinity && !channels[channel].lossy);
}

export const staysEmpty = ({ sent, capacity }: Channel): boolean => sent === 0 || capacity === 0;

export const hasHandshakes = ({ channels }: System): boolean => channels.some(({ capacity }) => capacity === 0);

/** The same machines and channels, which start from this global state. */
export function startingAt({ machines, channels }: System, states: StateId[], content: Content): System {
  return {
    machines: machines.map((machine, at) => ({ ...machine, initial: [states[at]] })),
    channels: channels.map((channel, at) => ({ ...channel, initial: content[at] })),
  };
}

/** For each machine, how many channels it reads. */
export function inputCounts({ machines, channels }: System): number[] {
  const counts = machines.map(() => 0);
  for (const { readers } of channels) for (const reader of readers) counts[reader]++;
  return counts;
}

export const usersOf = ({ writers, readers }: Channel): MachineId[] => [...writers, ...readers];

/** Every choice of one item from each list, lazily: there can be very many. */
export function* combinations<T>(lists: T[][]): Generator<T[]> {
  if (lists.some((list) => list.length === 0)) return;
  const picks = lists.map(() => 0);
  for (;;) {
    yield picks.map((pick, at) => lists[at][pick]);
    let at = 0;
    while (at < lists.length && ++picks[at] === lists[at].length) picks[at++] = 0;
    if (at === lists.length) return;
  }
}

export function initialStates(system: System): Generator<StateId[]> {
  return combinations(system.machines.map(({ initial }) => initial));
}

/** The order in which a table lists composite states. */
export function compare(a: StateId[], b: StateId[]): number {
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return a[at] - b[at];
  return 0;
}
