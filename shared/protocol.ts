import { validateProtocol } from '../schemas/validators.js';
import { type Claim, decodeClaims } from './claims.js';
import { complain, unknownName } from './complaints.js';
import type { MachineDocument, Move, ProtocolDocument, Step } from './documents.js';
import { distinct, fail, key, lookUp, quote } from './errors.js';
import { DEFAULT_LIMITS } from './limits.js';

/** A validated protocol. Every name in it is defined. */
export type Protocol = { channels: Map<string, Channel>; machines: Map<string, Machine>; claims: Claim[] };

/** `messages` are the declared ones or, failing that, those that some move mentions. */
export type Channel = { lossy: boolean; declared: boolean; messages: Set<string>; capacity?: number; ends?: Ends };

/** The machines that may write and those that may read, where a channel declares them. */
type Ends = (Set<string> | undefined)[];

/** `states` has every state, with the moves that leave it. */
export type Machine = { initial: string[]; final: Set<string>; states: Map<string, Step[]> };

/** Validates a parsed protocol file, and throws an InputError if it is malformed. */
export function decodeProtocol(value: unknown, limits = DEFAULT_LIMITS): Protocol {
  if (!validateProtocol(value)) complain(validateProtocol.errors);
  const document = value as ProtocolDocument;
  distinct(document.channels, 'channel', '/channels');
  const names = distinct(document.machines, 'machine', '/machines');
  const protocol: Protocol = { channels: new Map(), machines: new Map(), claims: [] };
  for (const [index, { name, lossy = false, messages, capacity, from, to }] of document.channels.entries()) {
    const ends = [from, to].map((users) => (users === undefined ? users : new Set([users].flat())));
    for (const user of [from ?? [], to ?? []].flat()) lookUp(names, user, 'machine', `/channels/${index}`);
    protocol.channels.set(name, { lossy, declared: !!messages, messages: new Set(messages), capacity, ends });
  }
  for (const [index, machine] of document.machines.entries()) {
    protocol.machines.set(machine.name, decodeMachine(machine, protocol, `/machines/${index}`));
  }
  return { ...protocol, claims: decodeClaims(document, protocol, limits.depth) };
}

function decodeMachine(source: MachineDocument, protocol: Protocol, place: string): Machine {
  const states = new Map(Object.keys(source.states).map((name) => [name, [] as Step[]]));
  for (const [from, steps] of states) {
    for (const [index, move] of source.states[from].entries()) {
      const at = `${place}/states/${key(from)}/${index}`;
      lookUp(states, move.to, 'state', `${at}/to`);
      noteMessage(source.name, move, protocol, at);
      steps.push({ machine: source.name, from, send: move.send, receive: move.receive, on: move.on, to: move.to });
    }
  }
  const initial = [...new Set([source.initial].flat())];
  const final = new Set(source.final ?? [...states.keys()].filter((name) => source.states[name].length === 0));
  for (const name of initial) lookUp(states, name, 'state', `${place}/initial`);
  for (const name of final) lookUp(states, name, 'state', `${place}/final`);
  return { initial, final, states };
}

function noteMessage(machine: string, { send, receive, on }: Move, { channels }: Protocol, place: string): void {
  const message = send ?? receive;
  if (message === undefined || on === undefined) return;
  const { declared, messages, ends } = lookUp(channels, on, 'channel', `${place}/on`);
  const allowed = ends?.[send ? 0 : 1]?.has(machine) ?? true;
  if (!allowed) fail(place, `${quote(machine)} is not in the "${send ? 'from' : 'to'}" of channel ${quote(on)}`);
  if (declared && !messages.has(message)) fail(place, unknownName('message', message, messages));
  messages.add(message);
}
