import type { Rows } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { Context } from './context.js';
import { headsOf } from './heads.js';
import { reject } from './rejection.js';
import { type Goal, waysOf } from './violations.js';

/** The channels on which a proof joins each send with its receive, once the graph is seen to allow it (Thm 8.5). */
export function synchronousChannels(context: Context, proof: Rows): Set<string> {
  const channels = new Set(proof.synchronous);
  if (proof.machines.length < context.protocol.machines.size) reject('synchronous', 'the proof also hides machines');
  if (proof.table.some(([, , tree]) => tree)) reject('synchronous', 'the proof also uses priorities');
  const bounded = context.some(context.protocol.channels.values(), ({ capacity }) => capacity !== undefined);
  if (bounded) reject('synchronous', 'the protocol has a channel with a capacity');
  for (const name of channels) {
    if (!context.protocol.channels.has(name)) reject('synchronous', `the protocol has no channel ${show(name)}`);
    const { writers, readers } = context.channel(name);
    if (writers.size !== 1 || readers.size !== 1)
      reject('synchronous', `${show(name)} needs one writer and one reader`);
    if (bypassed(context, name, channels)) reject('synchronous', `a second path joins the ends of ${show(name)}`);
  }
  return channels;
}

/** Whether the writer of a channel can influence its reader without it. */
function bypassed(context: Context, avoided: string, synchronous: Set<string>): boolean {
  const reached = new Set(context.channel(avoided).writers);
  for (const machine of reached) {
    for (const channel of context.each(context.protocol.channels.keys())) {
      const { writers, readers } = context.channel(channel);
      if (channel === avoided || !(writers.has(machine) || readers.has(machine))) continue;
      // Those who share an end of a channel race for it, so each influences the others.
      const influenced = writers.has(machine) || synchronous.has(channel) ? [...writers, ...readers] : [...readers];
      for (const other of context.each(influenced)) reached.add(other);
    }
  }
  return context.allIn(context.channel(avoided).readers, reached);
}

/** The table speaks only of global states in which the synchronous channels are empty. */
export function checkViolationsEmpty(context: Context, synchronous: Set<string>, goal: Goal): void {
  for (const way of waysOf(context, goal, new Map())) {
    const isOpen = (name: string): boolean => !way.has(name) || context.some(headsOf(context, way.get(name)!), Boolean);
    const open = context.each(synchronous).find(isOpen);
    if (open) reject('synchronous', `a violation may leave messages in ${show(open)}`);
  }
}
