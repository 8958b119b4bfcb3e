import type { Move, System } from '../../model/system.js';
import { identifiers } from '../identifiers.js';

/**
 * The Promela identifiers of a protocol. Variables reach the C compiler too, so their prefixes start no word of
 * Promela (`c_state`), of the verifier or of the C library (`at_quick_exit`).
 */
export class Names {
  readonly messages: Map<string, string>;
  readonly channels: string[];
  /** The variable that holds the state of each machine. */
  readonly machines: string[];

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

  /** Whether the message of a receive is at the head of its channel. */
  canReceive(move: Move): string {
    return `${this.channels[move.channel]}?[${this.messageOf(move)}]`;
  }
}
