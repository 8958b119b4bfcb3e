import type { Alternative } from '../../shared/claims.js';
import { EMPTY_WORD } from '../../shared/expression.js';
import type { Protocol } from '../../shared/protocol.js';
import { matches } from '../sets/matches.js';
import type { NamedState } from './named-state.js';

export function matchesAlternative({ states, channels }: Alternative, now: NamedState): boolean {
  return (
    [...states].every(([machine, set]) => set.has(now.states.get(machine)!)) &&
    [...channels].every(([channel, expression]) => matches(expression, now.words.get(channel) ?? []))
  );
}

/** The target of `can-finish`: all machines are final, and all channels empty. */
export function finishedIn({ machines, channels }: Protocol): Alternative {
  return {
    states: new Map(Array.from(machines, ([name, { final }]) => [name, final])),
    channels: new Map(Array.from(channels.keys(), (name) => [name, EMPTY_WORD])),
  };
}
