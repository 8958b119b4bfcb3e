// Synchronous channels, on which a send and its receive are one step (Thm 8.5).
// The numbers in the comments are those of the conditions in the soundness argument.
import type { Rows } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Context } from '../core/context.js';
import { type Goal, waysOf } from '../core/goals.js';
import type { Way } from '../core/moves.js';
import { reject } from '../core/rejection.js';
import { allowedHeads } from './allowed-heads.js';

/** Synchronous: a run that ends with these channels empty can be reordered to keep them so. */
export function checkSynchronous(context: Context, rows: Rows, channels: Set<string>): void {
  const { protocol } = context;
  // 4. The rule is combined with no other, and with no capacity.
  if (rows.machines.length < protocol.machines.size) {
    reject('synchronous', 'the proof also hides machines');
  }
  if (rows.table.some(([, , tree]) => tree)) {
    reject('synchronous', 'the proof also uses priorities');
  }
  if (context.some(protocol.channels.values(), ({ capacity }) => capacity !== undefined)) {
    reject('synchronous', 'the protocol has a channel with a capacity');
  }

  for (const channel of channels) {
    if (!protocol.channels.has(channel)) {
      reject('synchronous', `the protocol has no channel ${show(channel)}`);
    }
    // 1. It has exactly one writer and one reader.
    const { writers, readers } = context.channel(channel);
    if (writers.size !== 1 || readers.size !== 1) {
      reject('synchronous', `${show(channel)} needs one writer and one reader`);
    }
    // 2. No path leads from its writer to its reader without it.
    if (context.allIn(readers, reachedWithout(context, channel, channels))) {
      reject('synchronous', `a second path joins the ends of ${show(channel)}`);
    }
  }
}

/** The machines that the writer of a channel can influence without that channel, and the writer. */
function reachedWithout(context: Context, avoided: string, synchronous: Set<string>): Set<string> {
  const reached = new Set(context.channel(avoided).writers);
  // A loop over a set also visits what it adds.
  for (const machine of reached) {
    for (const channel of context.each(context.protocol.channels.keys())) {
      const { writers, readers } = context.channel(channel);
      const isUser = writers.has(machine) || readers.has(machine);
      if (channel === avoided || !isUser) continue;
      // Any user influences the readers: a writer feeds them, and a reader races with them.
      for (const reader of context.each(readers)) reached.add(reader);
      // A writer races with the writers, and the reader of a synchronous channel holds them up.
      if (writers.has(machine) || synchronous.has(channel)) {
        for (const writer of context.each(writers)) reached.add(writer);
      }
    }
  }
  return reached;
}

/** Synchronous, 3: every way of the goal, with no state known, needs all these channels empty. */
export function checkSynchronousGoal(context: Context, channels: Set<string>, goal: Goal): void {
  for (const way of waysOf(context, goal, new Map())) {
    for (const channel of context.each(channels)) {
      if (!needsEmpty(context, way, channel)) {
        reject('synchronous', `a violation may leave messages in ${show(channel)}`);
      }
    }
  }
}

function needsEmpty(context: Context, way: Way, channel: string): boolean {
  const condition = way.get(channel);
  if (!condition) return false;
  return context.every(allowedHeads(context, condition), (head) => head === null);
}
