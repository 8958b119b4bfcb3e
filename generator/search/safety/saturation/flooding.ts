// What the machines' own diagrams say about channels that grow without end.
import { type Machine, type MessageId, type Move, RECEIVE, SEND, type System } from '../../../semantics/system.js';
import type { Meter } from '../../../support/budget.js';
import { components } from '../../../support/components.js';
import { WORK } from '../../../support/costs.js';

/**
 * For each channel, the messages that a machine can send on it in a loop that receives nothing, or only messages that are sent in
 * such loops.
 */
export function floodingMessages({ machines, channels }: System, meter: Meter): MessageId[][] {
  const flooding = channels.map(({ messages }) => messages.map(() => false));
  const pending = new Set(machines.keys());
  for (const machine of pending) {
    pending.delete(machine);
    const loops = loopsOf(machines[machine], ({ channel, message }) => flooding[channel][message], meter);
    for (const { kind, channel, message } of loops.flat()) {
      if (kind !== SEND || flooding[channel][message]) continue;
      flooding[channel][message] = true;
      for (const reader of channels[channel].readers) pending.add(reader);
    }
  }
  return flooding.map((messages) => [...messages.keys()].filter((message) => messages[message]));
}

/** The moves of each strongly connected part of a diagram, once only the receives that are `fed` are left in it. */
export function loopsOf({ moves }: Machine, fed: (receive: Move) => boolean, meter: Meter): Move[][] {
  const kept = moves.map((list) => list.filter((move) => move.kind !== RECEIVE || fed(move)));
  const parts = components(kept.map((list) => list.map(({ to }) => to)));
  const partOf: number[] = [];
  parts.forEach((states, at) => states.forEach((state) => (partOf[state] = at)));
  meter.spend(WORK.sortComponents(kept.length, 0));
  return parts.map((states, at) => states.flatMap((state) => kept[state].filter(({ to }) => partOf[to] === at)));
}
