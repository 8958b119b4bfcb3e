// Which channel carries a message.
import type { ChannelOptions } from './api.js';
import type { Design, Link, Member } from './design.js';
import { refuse } from './site.js';

/** A channel as the author thinks of it. An unordered one becomes several in the protocol. */
export interface Route {
  name: string;
  to: Member;
  shared: boolean;
  options: ChannelOptions;
}

export class Routes {
  /** The declarations that some message has used. */
  readonly used = new Set<Link>();
  private readonly routes = new Map<string, Route>();

  constructor(private readonly design: Design) {}

  of(from: Member, to: Member, message: string): Route {
    const { links, network } = this.design;
    const inward = links.filter((link) => link.to === to.kind);
    const direct = inward.filter((link) => link.from === from.kind);
    const general = direct.find(({ only }) => !only);
    const separate = direct.find(({ only }) => only?.includes(message));
    const link = separate ?? general ?? inward.find((other) => !other.from);
    if (link) this.used.add(link);
    const shared = link !== undefined && !link.from;
    const key = JSON.stringify([shared || from.name, to.name, separate?.only]);
    let route = this.routes.get(key);
    if (route) return route;

    const options = { ...network?.options, ...general?.options, ...link?.options };
    if (options.unordered && options.capacity !== undefined)
      refuse('a channel cannot be both unordered and bounded', (link ?? network)!.site);
    const name = shared ? `${to.name}.mailbox` : `${from.name}>${to.name}${separate ? `.${separate.only![0]}` : ''}`;
    this.routes.set(key, (route = { name, to, shared, options }));
    return route;
  }
}
