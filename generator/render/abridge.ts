/** The verdict, and the heading of a chart. */
const OPENING_LINES = 2;
/** No line takes more than this share, which leaves room for the opening, the last state and some steps. */
const SHARE_OF_A_LINE = 1 / 8;

/** Cuts out the middle of a text that is longer than `most`, and marks the cut. */
export function clip(text: string, most: number): string {
  if (text.length <= most) return text;
  const mark = ' ... ';
  const half = Math.floor((most - mark.length) / 2);
  return text.slice(0, half) + mark + text.slice(-half);
}

const lengthOf = (lines: string[]): number => lines.reduce((sum, { length }) => sum + length + 1, 0);

/** Fits the lines of a verdict into `most` characters. It keeps the end, where a run has its violation. */
export function abridge(lines: string[], most: number): string[] {
  if (lengthOf(lines) <= most) return lines;
  const clipped = lines.map((line) => clip(line, most * SHARE_OF_A_LINE));
  if (lengthOf(clipped) <= most) return clipped;
  const opening = clipped.slice(0, OPENING_LINES);
  const mark = (count: number): string => `    ... ${count} lines left out; the log has them all ...`;
  let room = most - lengthOf([...opening, mark(lines.length)]);
  let first = lines.length;
  while (clipped[first - 1].length < room) room -= clipped[--first].length + 1;
  return [...opening, mark(first - OPENING_LINES), ...clipped.slice(first)];
}
