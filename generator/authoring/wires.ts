// The channels of the protocol, and the name of each letter on them.
import type { ProtocolDocument } from '../../shared/documents.js';
import { NOTHING } from '../formats/authored.js';
import { groupBy } from '../support/group-by.js';
import type { Code } from './design.js';
import type { Graph, Letter } from './graph.js';
import { Names } from './names.js';
import type { Route } from './routes.js';
import { showMessage } from './values.js';

/** A letter as the protocol spells it. */
export interface Wire {
  on: string;
  message: string;
  /** Moves are listed by this number, whatever order they were found in. */
  rank: number;
  /** Whether the channel keeps the order in which several senders write to it. */
  interleaves: boolean;
}

export interface Wiring {
  channels: ProtocolDocument['channels'];
  wires: Map<Letter, Wire>;
}

/** Letters in a mailbox name their sender only if the handler looks at it, which keeps the contents few. */
export function wire(graphs: Graph[], useSender: Set<Code>): Wiring {
  const wiring: Wiring = { channels: [], wires: new Map() };
  const channelNames = new Names<unknown>();
  const order = new Map(graphs.map(({ member }, at) => [member, at]));
  const bySender = (a: Letter, b: Letter): number => order.get(a.sender)! - order.get(b.sender)!;

  for (const { member, inbox } of graphs) {
    const isSigned = ({ route, message }: Letter): boolean =>
      route.shared && useSender.has(member.kind.handlers.get(message)!);
    const sorted = inbox.toSorted((a, b) => bySender(a, b) || (a.key < b.key ? -1 : 1));
    for (const [route, letters] of groupBy(sorted, (letter) => letter.route)) {
      const names = new Names<string>([NOTHING]);
      const messageOf = (letter: Letter): string => {
        const signature = isSigned(letter) ? ` from ${letter.sender.name}` : '';
        return names.of(letter.key + signature, () => showMessage(letter.message, letter.value) + signature);
      };
      // A queue that holds copies of one message only counts them, so one queue for each message is a bag.
      const queues = route.options.unordered ? groupBy(letters, messageOf) : new Map([['', letters]]);
      for (const [only, carried] of queues) {
        const on = channelNames.of(carried, () => (only ? `${route.name}.${only}` : route.name));
        const channel = channelOf(on, route, carried);
        const interleaves = Array.isArray(channel.from) && !route.options.unordered;
        for (const letter of carried)
          wiring.wires.set(letter, { on, message: messageOf(letter), rank: wiring.wires.size, interleaves });
        wiring.channels.push(channel);
      }
    }
  }
  return wiring;
}

function channelOf(name: string, { to, options }: Route, letters: Letter[]): ProtocolDocument['channels'][number] {
  const writers = [...new Set(letters.map(({ sender }) => sender.name))];
  const remarks = [
    options.unordered && 'One of the queues of an unordered channel, which has one for each message.',
    options.duplicating && 'Duplicating: its writers may repeat each send.',
  ].filter(Boolean);
  return {
    name,
    from: writers.length > 1 ? writers : writers[0],
    to: to.name,
    ...(options.lossy && { lossy: true }),
    ...(options.capacity !== undefined && { capacity: options.capacity }),
    ...(remarks.length > 0 && { description: remarks.join(' ') }),
  };
}
