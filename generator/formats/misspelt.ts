// In a format that does not declare its states, a misspelt target is a new state, in which the machine ends for good.
import type { Step } from '../../shared/documents.js';
import type { Machine } from '../../shared/protocol.js';

const SHORTEST = 4;
/** The letters that are compared in one protocol. */
const MOST_LETTERS = 10_000_000;

/** Names under which a machine is meant to end, although `send`, `step` or `none` are a letter away. */
const ENDING = /^(end|done|stop|exit|halt|quit|fail|dead|final|last|lost|sent)$/i;

/** A word of a name in snake case, camel case or capitals. */
const WORD = /\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+/gu;

/** The first move into each state that has no moves, and looks like a slip for one that has. */
export function* misspeltTargets(machines: Machine[]): Generator<{ move: Step; meant: string }> {
  let budget = MOST_LETTERS;
  for (const { states } of machines) {
    const ends = new Map<string, Step>();
    for (const move of [...states.values()].flat()) {
      if (states.get(move.to)!.length === 0 && !ends.has(move.to) && !ENDING.test(move.to)) ends.set(move.to, move);
    }
    // States that are told apart by their numbers, as q1 and q2 are, are never compared.
    const byDigits = new Map(Array.from(ends.keys(), (state) => [digitsOf(state), [] as string[]]));
    for (const [state, moves] of states) if (moves.length > 0) byDigits.get(digitsOf(state))?.push(state);
    for (const [state, move] of ends) {
      const others = byDigits.get(digitsOf(state))!;
      budget -= others.length * state.length;
      if (budget < 0) return;
      const meant = others.find((other) => isSlip(state, other));
      if (meant !== undefined) yield { move, meant };
    }
  }
}

const digitsOf = (name: string): string => name.replace(/\D+/g, '');

/** Whether two names differ in case alone, or by one letter that is changed, added, dropped or swapped with the next. */
function isSlip(typed: string, meant: string): boolean {
  if (Math.abs(typed.length - meant.length) > 1) return false;
  const [a, b] = [typed.toLowerCase(), meant.toLowerCase()];
  if (a === b) return a.length > 1;
  if (Math.max(a.length, b.length) < SHORTEST) return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  const rest = (skipA: number, skipB: number): boolean => a.slice(at + skipA) === b.slice(at + skipB);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at] && rest(2, 2);
  return (swapped || rest(1, 1) || rest(1, 0) || rest(0, 1)) && !isVariant(typed, meant);
}

/** Whether one name is the other on purpose: with a letter as a mark (`waitA`, `wait_b`), or in the past (`closed`). */
function isVariant(typed: string, meant: string): boolean {
  const words = (name: string): string =>
    (name.match(WORD) ?? [])
      .filter(({ length }) => length > 1)
      .join()
      .toLowerCase();
  return words(typed) === words(meant) || typed.toLowerCase() === `${meant.toLowerCase()}d`;
}
