// Messages that a claim does not need are left loose: a channel may hold any number of them anywhere, so that sending
// one changes nothing and receiving one is always possible. Messages of one name are loose on all channels or on none.
import type { Goal } from '../../../semantics/goal.js';
import type { Path } from '../../../semantics/run.js';
import { type ChannelId, type MessageId, type Move, RECEIVE, SEND, type System } from '../../../semantics/system.js';
import type { Meter } from '../../../support/budget.js';
import { loopsOf } from './flooding.js';

export class LooseMessages {
  private readonly loose: Set<string>;

  /** At first all are loose, except on the channels that the goals speak of. */
  constructor(
    private readonly system: System,
    goals: Goal[],
    private readonly meter: Meter,
  ) {
    this.loose = new Set(system.channels.flatMap(({ messages, sent }) => messages.slice(0, sent)));
    const named = new Set(goals.flatMap(({ expressions }) => [...expressions.keys()]));
    this.tighten([...named].flatMap((channel) => system.channels[channel].messages));
  }

  get any(): boolean {
    return this.loose.size > 0;
  }

  on(channel: ChannelId): MessageId[] {
    const { messages, sent } = this.system.channels[channel];
    return [...messages.keys()].filter((message) => message < sent && this.loose.has(messages[message]));
  }

  /** Keeps track of the last message that an impossible path receives without its having been sent, if there is one. */
  blame({ steps }: Path): boolean {
    const queued = new Map<string, number>();
    let invented: string | undefined;
    for (const { move, lost } of steps) {
      if (lost || (move.kind !== SEND && move.kind !== RECEIVE)) continue;
      const key = `${move.channel} ${move.message}`;
      const count = (queued.get(key) ?? 0) + (move.kind === SEND ? 1 : -1);
      if (count < 0) invented = this.nameOf(move);
      else queued.set(key, count);
    }
    if (invented !== undefined) this.tighten([invented]);
    return invented !== undefined;
  }

  /** A loose message that can be answered again and again would flood a channel with the answer, so it goes too. */
  private tighten(names: string[]): void {
    const isLoose = (move: Move): boolean => this.loose.has(this.nameOf(move));
    while (names.length > 0) {
      for (const name of names) this.loose.delete(name);
      names = this.system.machines
        .flatMap((machine) => loopsOf(machine, isLoose, this.meter))
        .filter((loop) => loop.some((move) => move.kind === SEND && !isLoose(move)))
        .flatMap((loop) => loop.filter(({ kind }) => kind === RECEIVE).map((move) => this.nameOf(move)));
    }
  }

  private nameOf({ channel, message }: Move): string {
    return this.system.channels[channel].messages[message];
  }
}
