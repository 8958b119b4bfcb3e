// The protocol as every rule sees it, and the count of work that keeps any certificate from making
// the checker hang. Each loop whose length the input decides is charged, most of them by `each`.
import type { Certificate } from '../../shared/certificate.js';
import type { Step } from '../../shared/documents.js';
import { fail } from '../../shared/errors.js';
import type { Channel, Machine, Protocol } from '../../shared/protocol.js';

/** The states of some machines, by their names. The other machines may be in any state. */
export type Known = Map<string, string>;

/** A channel, with what the moves of the protocol do on it. */
export interface UsedChannel extends Channel {
  /** Its place in the protocol's list of channels. */
  index: number;
  writers: Set<string>;
  readers: Set<string>;
  /** The messages that some move sends on it, which are the only ones that it can ever hold. */
  alphabet: Set<string>;
}

/** Steps of `--max-work` for looking at an item, and for making one that stays in memory. */
export const PRICE = { look: 2, keep: 16 };

export class Context {
  private readonly channels: Map<string, UsedChannel>;
  private work = 0;

  constructor(
    readonly protocol: Protocol,
    readonly certificate: Certificate,
    private readonly maxWork: number,
  ) {
    this.channels = usedChannelsOf(protocol);
  }

  /** Counts some work, and throws an InputError once there has been too much. */
  spend(steps: number): void {
    this.work += steps;
    if (this.work > this.maxWork) {
      fail('', `needs more than the limit of ${this.maxWork} steps (--max-work)`, 'work');
    }
  }

  /** The items as a list, after charging for one pass over them. */
  each<T>(items: Iterable<T>, price = PRICE.look): T[] {
    const list = Array.isArray(items) ? (items as T[]) : [...items];
    this.spend(1 + price * list.length);
    return list;
  }

  every<T>(items: Iterable<T>, holds: (item: T) => boolean): boolean {
    return this.each(items).every(holds);
  }

  some<T>(items: Iterable<T>, holds: (item: T) => boolean): boolean {
    return this.each(items).some(holds);
  }

  /** Whether all these machines are in a set, or have a known state. */
  allIn(machines: Iterable<string>, set: Known | Set<string>): boolean {
    return this.every(machines, (machine) => set.has(machine));
  }

  machineNames(): string[] {
    return this.each(this.protocol.machines.keys(), PRICE.keep);
  }

  channelNames(): string[] {
    return this.each(this.protocol.channels.keys(), PRICE.keep);
  }

  // The methods below take only names that are known to be the protocol's.

  channel(name: string): UsedChannel {
    return this.channels.get(name)!;
  }

  machine(name: string): Machine {
    return this.protocol.machines.get(name)!;
  }

  /** The writers and the readers of a channel. */
  users(channel: string): string[] {
    const { writers, readers } = this.channel(channel);
    return this.each([...writers, ...readers]);
  }

  states(machine: string): string[] {
    return this.each(this.machine(machine).states.keys(), PRICE.keep);
  }

  /** The moves that a machine has in a state, whether or not the channels allow them. */
  moves(machine: string, state: string): Step[] {
    return this.each(this.machine(machine).states.get(state)!);
  }

  /** The moves that the known machines have in their states. */
  movesOf(known: Known): Step[] {
    return [...known].flatMap(([machine, state]) => this.moves(machine, state));
  }

  /** Every way to give each of some machines one of the states that `choicesOf` lists for it. */
  *combinations(machines: string[], choicesOf: (machine: string) => string[]): Generator<Known> {
    const choices = machines.map((machine) => ({ machine, states: choicesOf(machine) }));
    const count = choices.reduce((product, { states }) => product * states.length, 1);
    // Each combination is a number, with one digit for each machine.
    for (let number = 0; number < count; number++) {
      const known: Known = new Map();
      let digits = number;
      for (const { machine, states } of this.each(choices)) {
        known.set(machine, states[digits % states.length]);
        digits = Math.floor(digits / states.length);
      }
      yield known;
    }
  }
}

function usedChannelsOf(protocol: Protocol): Map<string, UsedChannel> {
  const channels = new Map<string, UsedChannel>();
  for (const [name, channel] of protocol.channels) {
    const uses = { writers: new Set<string>(), readers: new Set<string>() };
    channels.set(name, { ...channel, ...uses, index: channels.size, alphabet: new Set() });
  }
  for (const { states } of protocol.machines.values()) {
    for (const { machine, send, receive, on } of [...states.values()].flat()) {
      if (!on) continue;
      const { writers, readers, alphabet, capacity } = channels.get(on)!;
      if (receive) readers.add(machine);
      if (send) writers.add(machine);
      // A channel of capacity 0 hands each message over, and never holds one.
      if (send && capacity !== 0) alphabet.add(send);
    }
  }
  return channels;
}
