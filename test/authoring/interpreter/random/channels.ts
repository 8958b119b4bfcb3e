// Writes the network, the channels and the mailboxes of a random model.
import type { Context } from './context.ts';
import type { ChannelPlan, OptionsPlan } from './plan.ts';

type Options = Partial<OptionsPlan>;

function withoutGaps(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** The planned options, changed so that they may be combined with each other and with those that they override. */
function allowedOptions(context: Context, planned: Options, inherited: Options): Options {
  const options = withoutGaps(planned);
  const combined = { ...inherited, ...options };
  const { endless, mayOverflow } = context.plan;
  const grows = endless || combined.duplicating;
  if (grows && !mayOverflow && combined.capacity === undefined && !options.unordered) options.capacity = 1;
  const hasCapacity = (options.capacity ?? inherited.capacity) !== undefined;
  if (hasCapacity && combined.unordered) options.unordered = false;
  return options;
}

function literal(options: object): string {
  const fields = Object.entries(options).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return `{ ${fields.join(', ')} }`;
}

function writeMailboxes(context: Context, network: Options): string[] {
  return context.groups.flatMap(({ name, mailbox, familySize }) => {
    if (!mailbox) return [];
    context.note(familySize ? 'channel: mailboxes of a family' : 'channel: mailbox');
    if (!mailbox.options) return `m.mailbox(${name});`;
    return `m.mailbox(${name}, ${literal(allowedOptions(context, mailbox.options, network))});`;
  });
}

function endsOf(context: Context, channel: ChannelPlan): string {
  const from = context.resolve({ group: channel.from, member: undefined });
  const others = context.groups.filter((group) => group !== from.group || group.familySize);
  const to = context.resolve({ group: channel.to, member: undefined }, others);
  if (to.group.mailbox) context.note('channel: beside a mailbox');
  return `${from.source}, ${to.source}`;
}

/** Each pair of machines gets at most one declaration with `only`, and one without. */
function writePairs(context: Context, network: Options): string[] {
  const general = new Map<string, Options>();
  for (const channel of context.plan.channels.filter(({ only }) => !only)) {
    context.note('channel: between two');
    general.set(endsOf(context, channel), allowedOptions(context, channel.options, network));
  }

  const separate = new Map<string, object>();
  for (const channel of context.plan.channels.filter(({ only }) => only)) {
    const ends = endsOf(context, channel);
    context.note(general.has(ends) ? 'channel: only some messages, beside the rest' : 'channel: only some messages');
    const options = allowedOptions(context, channel.options, { ...network, ...general.get(ends) });
    separate.set(ends, { only: channel.only, ...options });
  }
  return [...separate, ...general].map(([ends, options]) => `m.channel(${ends}, ${literal(options)});`);
}

export function writeChannels(context: Context): string[] {
  const lines = [];
  const network = allowedOptions(context, context.plan.network ?? {}, {});
  if (Object.keys(network).length > 0) {
    context.note('channel: network');
    lines.push(`m.network(${literal(network)});`);
  }
  return [...lines, ...writeMailboxes(context, network), ...writePairs(context, network)];
}
