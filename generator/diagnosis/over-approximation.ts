import type { Step } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';
import { effectKey, movesFrom, partnerKey } from './moves.js';
import type { NamedState } from './named-state.js';

/** The moves on a channel that are not known to be possible yet, and how much of its present word may be `taken`. */
type ChannelEstimate = { waiting: Map<string, Step[]>; taken: number; heads: Set<string> };

/**
 * The least set of moves that is closed under this reasoning, in which whatever was possible once stays so. A queued
 * message can be received once all before it can, a new one once the whole queue can, and a full channel has room once
 * its head can be received.
 */
export function overApproximate(
  protocol: Protocol,
  { states, words }: NamedState,
  ruledOut: (move: Step) => boolean,
): Set<Step> {
  const possible = new Set<Step>();
  const reached = new Set<Step[]>();
  const channels = new Map<string, ChannelEstimate>();
  for (const on of protocol.channels.keys()) channels.set(on, { waiting: new Map(), taken: 0, heads: new Set() });
  /** For each action, the machines that may come to offer it. */
  const offers = new Map<string, Set<string>>();
  const sent = new Set<string>();
  const changed = new Set<string>();

  function allow(move: Step): void {
    possible.add(move);
    if (move.send !== undefined) sent.add(effectKey(move));
    reached.add(movesFrom(protocol, move.machine, move.to));
  }
  function offer(move: Step): void {
    if (move.on === undefined) return allow(move);
    offers.set(effectKey(move), (offers.get(effectKey(move)) ?? new Set<string>()).add(move.machine));
    const [{ waiting }, key] = [channels.get(move.on)!, effectKey(move) + move.machine];
    if (!waiting.has(key)) waiting.set(key, []);
    waiting.get(key)!.push(move);
    changed.add(move.on);
  }
  function settle(on: string): void {
    const channel = channels.get(on)!;
    const { lossy, capacity = Infinity } = protocol.channels.get(on)!;
    const word = words.get(on) ?? [];
    while (channel.taken < word.length && offers.has(effectKey({ on, receive: word[channel.taken] })))
      channel.heads.add(word[channel.taken++]);
    function canHappen(move: Step): boolean {
      if (move.send !== undefined && lossy) return true;
      if (capacity === 0) return [...(offers.get(partnerKey(move)) ?? [])].some((other) => other !== move.machine);
      if (move.send !== undefined) return word.length - channel.taken < capacity;
      return channel.heads.has(move.receive!) || (channel.taken === word.length && sent.has(partnerKey(move)));
    }
    for (const [key, alike] of channel.waiting) {
      if (!canHappen(alike[0])) continue;
      channel.waiting.delete(key);
      alike.forEach(allow);
      changed.add(on);
    }
  }

  for (const [machine, state] of states) reached.add(movesFrom(protocol, machine, state));
  // Both sets grow while they are walked.
  for (const moves of reached) {
    for (const move of moves) if (!ruledOut(move)) offer(move);
    for (const on of changed) {
      changed.delete(on);
      settle(on);
    }
  }
  return possible;
}
