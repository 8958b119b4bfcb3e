// Which queue a send goes to, and with which options.
import type { Builder, ChannelOptions, Machine } from './builder.ts';
import type { Send } from './step.ts';
import { type Constants, contentKey } from './values.ts';

/**
 * A FIFO queue with one reader. An unordered channel is a bag, which is kept as one queue for each distinct message:
 * any message is then at a head, and one that waits holds up no other.
 */
export interface Queue {
  reader: Machine;
  capacity: number;
  lossy: boolean;
  duplicating: boolean;
  unordered: boolean;
}

/** A message in its envelope. Letters that no handler can tell apart are one object. */
export interface Letter {
  index: number;
  sender: Machine;
  name: string;
  value: unknown;
  queue: Queue;
}

interface Channel {
  name: string;
  options: ChannelOptions;
}

export class Network {
  private readonly queuesByName = new Map<string, Queue>();
  private readonly lettersByKey = new Map<string, Letter>();

  constructor(
    private readonly model: Builder,
    private readonly constants: Constants,
  ) {}

  letter(sender: Machine, send: Send): Letter {
    const key = [sender.index, send.to.index, send.name, this.constants.exactKey(send.value)].join(' ');
    let letter = this.lettersByKey.get(key);
    if (!letter) {
      const queue = this.queue(sender, send);
      letter = { index: this.lettersByKey.size, sender, name: send.name, value: send.value, queue };
      this.lettersByKey.set(key, letter);
    }
    return letter;
  }

  private queue(sender: Machine, send: Send): Queue {
    const channel = this.channel(sender, send);
    const options = { ...this.model.networkOptions, ...channel.options };
    const { capacity = Infinity, lossy = false, duplicating = false, unordered = false } = options;
    let name = channel.name;
    if (unordered) name += `.${send.name}(${contentKey(send.value)}) from ${sender.name}`;
    let queue = this.queuesByName.get(name);
    if (!queue) {
      queue = { reader: send.to, capacity, lossy, duplicating, unordered };
      this.queuesByName.set(name, queue);
    }
    return queue;
  }

  private channel(sender: Machine, send: Send): Channel {
    const pair = `${sender.name}>${send.to.name}`;
    const declared = this.model.channels.filter(({ from, to }) => from.includes(sender) && to.includes(send.to));

    const own = declared.find(({ only }) => only === undefined);
    const separate = declared.find(({ only }) => only?.includes(send.name));
    if (separate) return { name: `${pair} for ${separate.only}`, options: { ...own?.options, ...separate.options } };
    if (own) return { name: pair, options: own.options };

    const mailbox = this.model.mailboxes.get(send.to);
    if (mailbox) return { name: `>${send.to.name}`, options: mailbox };

    return { name: pair, options: {} };
  }
}
