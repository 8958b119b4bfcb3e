import type { Move, System } from '../../semantics/system.js';
import { identifiers } from '../identifiers.js';
import { partnerFinder } from './handshakes.js';

/**
 * The Promela identifiers of a protocol. Variables reach the C compiler too, so their prefixes start no word of
 * Promela (`c_state`), of the verifier or of the C library (`at_quick_exit`).
 */
export class Names {
  readonly messages: Map<string, string>;
  readonly channels: string[];
  /** The variable that holds the state of each machine. */
  readonly machines: string[];
  readonly partnersOf: (move: Move) => Move[];

  constructor(readonly system: System) {
    const named = (prefix: string, items: { name: string }[]): string[] => [
      ...identifiers(
        prefix,
        items.map(({ name }) => name),
      ).values(),
    ];
    this.messages = identifiers(
      'm_',
      system.channels.flatMap(({ messages }) => messages),
    );
    this.channels = named('chan_', system.channels);
    this.machines = named('state_of_', system.machines);
    this.partnersOf = partnerFinder(system);
  }

  messageOf({ channel, message }: Move): string {
    return this.messages.get(this.system.channels[channel].messages[message])!;
  }

  isIn(machine: number, state: number): string {
    return `${this.machines[machine]} == ${state}`;
  }

  length(channel: number): string {
    return `len(${this.channels[channel]})`;
  }

  /** How many messages a channel can hold in the model. */
  slots(channel: number): string {
    const { capacity } = this.system.channels[channel];
    return capacity < Infinity ? String(capacity) : 'BOUND';
  }

  hasRoom(channel: number): string {
    return `${this.length(channel)} < ${this.slots(channel)}`;
  }

  /** A channel of capacity 0 is always empty, and has no variable. */
  isEmpty(channel: number): string {
    return this.system.channels[channel].capacity === 0 ? 'true' : `${this.length(channel)} == 0`;
  }

  /** Whether the message of a receive is at the head of its channel. */
  canReceive(move: Move): string {
    return `${this.channels[move.channel]}?[${this.messageOf(move)}]`;
  }
}
