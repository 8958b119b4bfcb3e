// "Did you mean...?" The checker runs nothing here on input that it accepts.
import { quote } from './quoting.js';

/** These bound the time for one suggestion. */
const MOST_CANDIDATES = 5000;
const COMPARED_LETTERS = 40;

/** A name resembles another if one letter in three differs, and no more than this many. */
const MOST_EDITS = 4;

/** The least number of edits, or swaps of neighbours, that turn one text into another. */
function distance(a: string, b: string): number {
  const rows = [[...Array(b.length + 1).keys()]];
  for (let i = 1; i <= a.length; i++) {
    const above = rows[i - 1];
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replacing = above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapping = isSwap ? rows[i - 2][j - 2] + 1 : Infinity;
      row.push(Math.min(above[j] + 1, row[j - 1] + 1, replacing, swapping));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The first of the known names that are nearest to this one, if any is near. */
export function resembling(name: string, known: Iterable<string>): string | undefined {
  const compared = (text: string): string => text.slice(0, COMPARED_LETTERS).toLowerCase();
  let best: { name: string; edits: number } | undefined;
  for (const other of [...known].slice(0, MOST_CANDIDATES)) {
    const edits = distance(compared(name), compared(other));
    const isNear = edits <= MOST_EDITS && 3 * edits <= Math.max(name.length, other.length);
    if (isNear && (!best || edits < best.edits)) best = { name: other, edits };
  }
  return best?.name;
}

export function unknownName(what: string, name: string, known: Iterable<string>): string {
  const near = resembling(name, known);
  const hint = near ? `; did you mean ${quote(near)}?` : '';
  return `unknown ${what} ${quote(name)}${hint}`;
}
