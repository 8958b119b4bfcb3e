// Words for a name that has been refused. Nothing here runs on input that is accepted.
import { quote } from './errors.js';

/** The edits, or swaps of neighbours, that turn one text into another. */
function distance(a: string, b: string): number {
  const rows = [[...Array(b.length + 1).keys()]];
  for (let i = 1; i <= a.length; i++) {
    const [above, row] = [rows[i - 1], (rows[i] = [i])];
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + Number(a[i - 1] !== b[j - 1]), swap);
    }
  }
  return rows[a.length][b.length];
}

/** The known name, among the first few thousand, that is nearest to this one: at most one edit in three letters. */
export function resembling(name: string, known: Iterable<string>): string | undefined {
  const edits = (other: string): number => distance(name.slice(0, 40).toLowerCase(), other.slice(0, 40).toLowerCase());
  const isNear = (other: string): boolean => 3 * edits(other) <= Math.min(Math.max(name.length, other.length), 12);
  const near = [...known].slice(0, 5000).filter(isNear);
  return near.reduce((best, other) => (edits(other) < edits(best) ? other : best), near[0]);
}

export function unknownName(what: string, name: string, known: Iterable<string>): string {
  const near = resembling(name, known);
  return `unknown ${what} ${quote(name)}${near ? `; did you mean ${quote(near)}?` : ''}`;
}
