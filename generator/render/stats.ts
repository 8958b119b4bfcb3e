// The text of `prove --stats`.
import type { ProveStats } from '../prove.js';

const mebibytes = (bytes: number): string => (bytes / 2 ** 20).toFixed(1);

export function describeStats({ claims, searches, checkingSeconds, peakBytes }: ProveStats): string[] {
  const settled = claims.map(({ name, settledBy }) => `  ${name}: ${settledBy.join(', ') || 'no search'}`);
  const costs = searches
    .toSorted((a, b) => b.seconds - a.seconds)
    .map(({ name, thread, work, seconds, bytes }) => [
      name,
      thread,
      String(work),
      seconds.toFixed(3),
      mebibytes(bytes),
    ]);
  return [
    'settled, wholly or in part, by:',
    ...settled,
    ...aligned([['search', 'thread', 'work', 'seconds', 'MiB'], ...costs]),
    `writing and checking certificates took ${checkingSeconds.toFixed(3)} s`,
    `the process held at most ${mebibytes(peakBytes)} MiB`,
  ];
}

/** The first two columns hold words and are set to the left. The others hold numbers. */
function aligned(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column < 2 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  '));
}
