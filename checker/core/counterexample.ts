// Spells out the global state at which an inclusion fails. Soundness needs only that this gives an
// object whenever it returns.
import type { Automata } from '../../shared/certificate.js';
import type { Context, Known } from './context.js';
import { groupBy } from './group-by.js';
import type { WalkState } from './inclusion.js';
import type { GlobalState } from './rejection.js';

/**
 * The states of an entry, with the letters that a walk has read on its way to one of its states.
 */
export function counterexample(
  context: Context,
  { positions }: Automata,
  known: Known,
  last: WalkState,
): GlobalState {
  const channels = context.each(context.protocol.channels.keys()).map((name) => `channel ${name}`);
  const places = context.each([...positions.keys(), ...channels]);
  const letters: { place: string; letter: string }[] = [];
  for (let at = last; at.parent; at = at.parent) {
    if (at.read === undefined) continue;
    context.spend(at.read.length);
    letters.push({ place: places[at.parent.source.position], letter: at.read });
  }

  const state = new Map(context.each(known));
  const content = new Map<string, string[]>();
  for (const [place, read] of groupBy(letters.reverse(), ({ place }) => [place])) {
    const name = place.slice(place.indexOf(' ') + 1);
    const word = read.map(({ letter }) => letter);
    if (place.startsWith('machine ')) state.set(name, word.at(-1)!);
    else content.set(name, word);
  }
  return { state: Object.fromEntries(state), content: Object.fromEntries(content) };
}
