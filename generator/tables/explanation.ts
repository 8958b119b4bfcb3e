import type { Stopped } from '../support/allowance.js';

/** One table of a certificate, in the form of channel expressions. */
export interface Explanation {
  /** What it shows, by which rule, and which global states it leaves out. */
  remarks: string[];
  /** Whether `certify` can read it: it is a proof by entries, without priorities or hiding, and was not stopped. */
  plain: boolean;
  header: string[];
  machines: string[];
  rows: { states: string; alternatives: string[]; active?: string }[];
  /** Entries that `mostRows` cut off, or that were not reached. */
  omitted: number;
  /** The lines of its ranks. */
  ranks: string[];
  /** What ran out before the table was written. The last remark says so. */
  stopped?: Stopped['lacking'];
}

const WIDTH = 110;

/** The text that `certify` reads. The tables that it cannot read are in comments. */
export function explanationText(explanations: Explanation[]): string {
  const blocks = explanations.map(({ remarks, plain, header, rows, ranks }, index) => {
    const width = rows.reduce((most, { states }) => Math.max(most, states.length), 0);
    const body = rows.flatMap(({ states, alternatives, active }) => {
      const start = `${states}:`.padEnd(width + 2);
      const joined = start + alternatives.join(' | ');
      const lines =
        joined.length <= WIDTH
          ? [joined]
          : alternatives.map((text, at) => (at === 0 ? start : '| '.padStart(width + 2)) + text);
      return active ? lines.with(0, `${lines[0]}   # active: ${active}`) : lines;
    });
    const table = [...(explanations.length > 1 ? [`proof ${index + 1}`] : []), ...header, ...body];
    const comment = (line: string): string => `# ${line}`.trimEnd();
    return [...remarks.map(comment), ...(plain ? table : table.map(comment)), ...ranks.map(comment)].join('\n');
  });
  return blocks.map((block) => `${block}\n`).join('\n');
}
