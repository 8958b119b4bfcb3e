import type { Certificate } from '../shared/certificate.js';
import type { Step } from '../shared/documents.js';
import { fail } from '../shared/errors.js';
import type { Channel, Machine, Protocol } from '../shared/protocol.js';

/** The head of a channel: its oldest message, or null if it is empty. */
export type Head = string | null;

/** The states of some machines. The others may be in any state. */
export type Known = Map<string, string>;

/** A channel with the machines that have moves on it. `sent` are the only messages that can ever be in it. */
export type Usage = Channel & { index: number; writers: Set<string>; readers: Set<string>; sent: Set<string> };

/** Steps of `--max-work` for looking at an item, and for making one that stays in memory. */
export const PRICE = { look: 2, keep: 16 };

/** The protocol as every rule sees it. Loops over the input go through these iterators, so that none can hang. */
export class Context {
  private readonly usages = new Map<string, Usage>();
  private work = 0;

  constructor(
    readonly protocol: Protocol,
    readonly certificate: Certificate,
    private readonly maxWork: number,
  ) {
    for (const [index, [name, channel]] of [...protocol.channels].entries()) {
      this.usages.set(name, { ...channel, index, writers: new Set(), readers: new Set(), sent: new Set() });
    }
    for (const { states } of protocol.machines.values()) {
      for (const { machine, send, on } of [...states.values()].flat()) {
        if (on) this.channel(on)[send ? 'writers' : 'readers'].add(machine);
        if (on && send && this.channel(on).capacity !== 0) this.channel(on).sent.add(send);
      }
    }
  }

  spend(steps: number): void {
    this.work += steps;
    if (this.work > this.maxWork) fail('', `needs more than the limit of ${this.maxWork} steps (--max-work)`, 'work');
  }

  each<T>(items: Iterable<T>, price = PRICE.look): T[] {
    const list = Array.isArray(items) ? (items as T[]) : [...items];
    this.spend(1 + price * list.length);
    return list;
  }

  every = <T>(items: Iterable<T>, holds: (item: T) => boolean): boolean => this.each(items).every(holds);
  some = <T>(items: Iterable<T>, holds: (item: T) => boolean): boolean => this.each(items).some(holds);
  allIn = (items: Iterable<string>, set: Known | Set<string>): boolean => this.every(items, (item) => set.has(item));

  names = (of: 'machine' | 'channel'): string[] => this.each(this.protocol[`${of}s`].keys(), PRICE.keep);

  // These take only names that are known to be the protocol's.
  channel = (name: string): Usage => this.usages.get(name)!;
  machine = (name: string): Machine => this.protocol.machines.get(name)!;
  moves = (machine: string, state: string): Step[] => this.each(this.machine(machine).states.get(state)!);
  movesOf = (known: Known): Step[] => [...known].flatMap(([machine, state]) => this.moves(machine, state));
  states = (machine: string): string[] => this.each(this.machine(machine).states.keys(), PRICE.keep);
  starts = (name: string, end?: Record<string, string>): string[] => (end ? [end[name]] : this.machine(name).initial);
  messages = (channel: string): Head[] => this.each(this.channel(channel).sent);
  users = (name: string): string[] => this.each([...this.channel(name).writers, ...this.channel(name).readers]);

  /** Every way to give each of some machines one of its listed states. */
  *combinations(machines: string[], listed: (machine: string) => string[]): Generator<Known> {
    const choices = machines.map((machine) => [machine, listed(machine)] as const);
    const count = choices.reduce((product, [, states]) => product * states.length, 1);
    for (let number = 0; number < count; number++) {
      const known: Known = new Map();
      let digits = number;
      for (const [machine, states] of this.each(choices)) {
        known.set(machine, states[digits % states.length]);
        digits = Math.floor(digits / states.length);
      }
      yield known;
    }
  }
}
