// The channels and machines of a protocol, with every name that they use looked up.
import type { MachineDocument, Move, ProtocolDocument, Step } from './documents.js';
import { distinct, fail, key, lookUp, quote, unknownName } from './errors.js';

export type System = { channels: Map<string, Channel>; machines: Map<string, Machine> };

export interface Channel {
  lossy: boolean;
  /** Whether the file lists its messages. */
  declared: boolean;
  /** The listed messages or, failing that, those that some move mentions. */
  messages: Set<string>;
  capacity?: number;
  /** The machines that may write and those that may read, as far as the file says. */
  ends?: (Set<string> | undefined)[];
}

export interface Machine {
  initial: string[];
  final: Set<string>;
  /** Every state, with the moves that leave it. */
  states: Map<string, Step[]>;
}

export function decodeSystem(document: ProtocolDocument): System {
  distinct(document.channels, 'channel', '/channels');
  const machineNames = distinct(document.machines, 'machine', '/machines');

  const channels = new Map<string, Channel>();
  for (const [index, channel] of document.channels.entries()) {
    const { name, lossy = false, messages, capacity, from, to } = channel;
    for (const user of [from ?? [], to ?? []].flat()) {
      lookUp(machineNames, user, 'machine', `/channels/${index}`);
    }
    const ends = [from, to].map((end) => (end === undefined ? undefined : new Set([end].flat())));
    const declared = messages !== undefined;
    channels.set(name, { lossy, declared, messages: new Set(messages), capacity, ends });
  }

  const machines = new Map<string, Machine>();
  for (const [index, machine] of document.machines.entries()) {
    machines.set(machine.name, decodeMachine(machine, channels, `/machines/${index}`));
  }
  return { channels, machines };
}

function decodeMachine(
  source: MachineDocument,
  channels: System['channels'],
  place: string,
): Machine {
  const machine = source.name;
  const states = new Map(Object.keys(source.states).map((name) => [name, [] as Step[]]));
  for (const [from, moves] of states) {
    for (const [index, move] of source.states[from].entries()) {
      const { send, receive, on, to } = move;
      const at = `${place}/states/${key(from)}/${index}`;
      lookUp(states, to, 'state', `${at}/to`);
      if (on !== undefined) noteUse(lookUp(channels, on, 'channel', `${at}/on`), machine, move, at);
      moves.push({ machine, from, send, receive, on, to });
    }
  }

  const initial = [...new Set([source.initial].flat())];
  for (const state of initial) lookUp(states, state, 'state', `${place}/initial`);
  // By default, the final states are those without moves.
  const hasNoMove = (state: string): boolean => states.get(state)!.length === 0;
  const final = new Set(source.final ?? [...states.keys()].filter(hasNoMove));
  for (const state of final) lookUp(states, state, 'state', `${place}/final`);
  return { initial, final, states };
}

/**
 * Adds a move's message to its channel's. Refuses a move that the channel's declaration forbids.
 */
function noteUse(channel: Channel, machine: string, move: Move, place: string): void {
  const [writers, readers] = channel.ends ?? [];
  const allowed = move.send ? writers : readers;
  if (allowed && !allowed.has(machine)) {
    const end = move.send ? 'from' : 'to';
    fail(place, `${quote(machine)} is not in the "${end}" of channel ${quote(move.on!)}`);
  }
  // By the schema, a move has a channel exactly if it has a message.
  const message = (move.send ?? move.receive)!;
  if (channel.declared && !channel.messages.has(message)) {
    fail(place, unknownName('message', message, channel.messages));
  }
  channel.messages.add(message);
}
