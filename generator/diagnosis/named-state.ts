// A global state by name, as explanations speak of it, and its translation to and from the numbers of semantics/.
import type { GlobalState } from '../../checker/index.js';
import type { Configuration } from '../semantics/step.js';
import type { System } from '../semantics/system.js';

/** `words` has the channels that are not empty. */
export type NamedState = { states: Map<string, string>; words: Map<string, string[]> };

export function namedStateOf({ state, content }: GlobalState): NamedState {
  return { states: new Map(Object.entries(state)), words: new Map(Object.entries(content)) };
}

export function inNames({ machines, channels }: System, { states, content }: Configuration): NamedState {
  const named: NamedState = { states: new Map(), words: new Map() };
  for (const [at, machine] of machines.entries()) named.states.set(machine.name, machine.states[states[at]]);
  for (const [at, { name, messages }] of channels.entries()) {
    const word = content[at].map((message) => messages[message]);
    if (word.length > 0) named.words.set(name, word);
  }
  return named;
}

export function configurationOf({ machines, channels }: System, { states, words }: NamedState): Configuration {
  return {
    states: machines.map((machine) => machine.states.indexOf(states.get(machine.name)!)),
    content: channels.map(({ name, messages }) => (words.get(name) ?? []).map((message) => messages.indexOf(message))),
  };
}

/** The characters that a state takes when it is written out. The searches for an explanation are limited by their sum. */
export function writtenSize({ states, words }: NamedState): number {
  return JSON.stringify([[...states.values()], [...words]]).length;
}
