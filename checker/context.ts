import type { Certificate } from '../shared/certificate.js';
import type { Step } from '../shared/documents.js';
import { fail } from '../shared/errors.js';
import type { Protocol } from '../shared/protocol.js';

/** The head of a channel: its oldest message, or null if it is empty. */
export type Head = string | null;

/** The states of some machines. The others may be in any state. */
export type Known = Map<string, string>;

/** Who uses a channel, and the messages that some move sends on it. No other message can ever be in it. */
export type Usage = { position: number; writers: Set<string>; readers: Set<string>; sent: Set<string> };

/** What every rule needs to know while one certificate is checked against one protocol. */
export class Context {
  /** Channel names by position: the certificate's order, then the channels that it does not mention. */
  readonly order: string[];
  private readonly usages = new Map<string, Usage>();
  private work = 0;

  constructor(
    readonly protocol: Protocol,
    readonly certificate: Certificate,
    private readonly maxWork: number,
  ) {
    this.order = [...new Set([...certificate.channels, ...protocol.channels.keys()])];
    for (const [position, name] of this.order.entries()) {
      this.usages.set(name, { position, writers: new Set(), readers: new Set(), sent: new Set() });
    }
    for (const { states } of protocol.machines.values()) {
      for (const { machine, send, on } of [...states.values()].flat()) {
        if (on) this.usage(on)[send ? 'writers' : 'readers'].add(machine);
        if (on && send) this.usage(on).sent.add(send);
      }
    }
  }

  /** Every loop whose length the input controls pays here, so that no input can make the checker hang. */
  spend(steps: number): void {
    this.work += steps;
    if (this.work > this.maxWork) fail('', `needs more than the limit of ${this.maxWork} steps (--max-work)`, 'work');
  }

  /** Pays for one pass over a collection, at a higher price if it builds something that stays in memory. */
  paid<T extends { size: number } | unknown[]>(items: T, price = 2): T {
    this.spend(2 + price * ('size' in items ? items.size : items.length));
    return items;
  }

  usage = (channel: string): Usage => this.usages.get(channel)!;
  moves = (machine: string, state: string): Step[] =>
    this.paid(this.protocol.machines.get(machine)!.states.get(state)!);
  messages = (channel: string): Head[] => [...this.paid(this.usage(channel).sent)];
  allIn = (machines: Set<string>, set: Known | Set<string>): boolean =>
    [...this.paid(machines)].every((m) => set.has(m));
}
