// Writes the network, the channels and the mailboxes of a random model.
import type { Context } from './context.ts';
import type { OptionsPlan } from './plan.ts';

type Options = Partial<OptionsPlan>;

function withoutGaps(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** The planned options, changed so that they may be combined with each other and with those of the network. */
function allowedOptions(context: Context, planned: Options, network: Options): Options {
  const options = withoutGaps(planned);
  const combined = { ...network, ...options };
  const { endless, mayOverflow } = context.plan;
  const grows = endless || combined.duplicating;
  if (grows && !mayOverflow && combined.capacity === undefined && !options.unordered) options.capacity = 1;
  const hasCapacity = (options.capacity ?? network.capacity) !== undefined;
  if (hasCapacity && combined.unordered) options.unordered = false;
  return options;
}

function literal(options: object): string {
  const fields = Object.entries(options).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return `{ ${fields.join(', ')} }`;
}

export function writeChannels(context: Context): string[] {
  const lines = [];
  const network = allowedOptions(context, context.plan.network ?? {}, {});
  if (Object.keys(network).length > 0) {
    context.note('channel: network');
    lines.push(`m.network(${literal(network)});`);
  }

  const override = (planned: Options) => allowedOptions(context, planned, network);

  for (const { name, mailbox, familySize } of context.groups) {
    if (!mailbox) continue;
    context.note(familySize ? 'channel: mailboxes of a family' : 'channel: mailbox');
    lines.push(mailbox.options ? `m.mailbox(${name}, ${literal(override(mailbox.options))});` : `m.mailbox(${name});`);
  }

  const declared = new Set<string>();
  for (const channel of context.plan.channels) {
    const from = context.resolve({ group: channel.from, member: undefined });
    const others = context.groups.filter((group) => group !== from.group || group.familySize);
    const to = context.resolve({ group: channel.to, member: undefined }, others);
    // The manual does not say how the options of two declarations for one pair combine.
    const key = `${from.group.name} ${to.group.name}`;
    if (declared.has(key)) continue;
    declared.add(key);
    context.note(channel.only ? 'channel: only some messages' : 'channel: between two');
    if (to.group.mailbox) context.note('channel: beside a mailbox');
    const only = channel.only ? { only: channel.only } : {};
    lines.push(`m.channel(${from.source}, ${to.source}, ${literal({ ...only, ...override(channel.options) })});`);
  }
  return lines;
}
