// What a machine waits for, in words.
import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';
import { groupBy } from '../support/group-by.js';
import { listed } from '../support/listed.js';
import { messageOf } from './moves.js';
import type { NamedState } from './named-state.js';

/** Some sends, or some receives, of one machine on one channel. */
export type Wait = { machine: string; on: string; sends: boolean; messages: string[] };

export function waitsOf(moves: Step[]): Wait[] {
  const groups = groupBy(moves, ({ send, on }) => `${send === undefined ? '?' : '!'}${on}`);
  return [...groups.values()].map((group) => {
    const [{ machine, on, send }] = group;
    return { machine, on: on!, sends: send !== undefined, messages: [...new Set(group.map(messageOf))] };
  });
}

export const anyOf = (names: Iterable<string>): string => listed([...names].map(show), ' or ');

/** The messages and the channel, with whatever in `words` stands in their way. */
export function describeWait(protocol: Protocol, words: NamedState['words'], { on, sends, messages }: Wait): string {
  const what = `${anyOf(messages)} on ${show(on)}`;
  const { capacity } = protocol.channels.get(on)!;
  const word = words.get(on) ?? [];
  if (capacity === 0) return sends ? `${what}, which has no buffer` : what;
  if (sends) return word.length === capacity ? `${what}, which is full (capacity ${capacity})` : what;
  return word.length === 0 || messages.includes(word[0]) ? what : `${what}, where ${show(word[0])} comes first`;
}

/** What follows "waits", for a machine none of whose `moves` is possible. */
export function describeWaits(protocol: Protocol, words: NamedState['words'], moves: Step[]): string {
  const waits = waitsOf(moves).map(
    (wait) => `${wait.sends ? 'to send' : 'for'} ${describeWait(protocol, words, wait)}`,
  );
  return listed(waits, ', or ');
}
