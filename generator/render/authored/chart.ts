import type { Step } from '../../../shared/documents.js';
import { show } from '../../../shared/errors.js';
import type { Protocol } from '../../../shared/protocol.js';
import type { Authored } from '../../formats/authored.js';
import { layOut, lifelines } from '../chart.js';
import { joined, tell } from './story.js';

/** The width that lifelines may take under their names, and without them; and that of a whole row. */
const WIDEST = { named: 60, bare: 90, row: 112 };

/** Draws a run of a model, with each event told beside its arrow. */
export function storyChart(protocol: Protocol, trace: Step[], authored: Authored): string[] {
  const { columns, events } = layOut(protocol, trace);
  const names = columns.map(show);
  const gapForNames = names.reduce((most, { length }) => Math.max(most, length), 4) + 2;
  const named = gapForNames * columns.length <= WIDEST.named;
  const gap = named ? gapForNames : 3;
  const drawn = gap * columns.length <= WIDEST.bare;
  const margin = events.reduce((most, { number }) => Math.max(most, number.length), 0);
  const picture = (cells: string[]): string => (drawn ? `${cells.slice(0, 1 - gap).join('')}  ` : '');
  const idle = `${' '.repeat(margin)}  ${picture(lifelines(columns.length, gap))}`;

  const rows = events.flatMap((event) => {
    const start = `${event.number.padStart(margin)}  ${picture(lifelines(columns.length, gap, event))}`;
    const told = tell(authored, event);
    if (!event.partner && (start + joined(told)).length <= WIDEST.row) return start + joined(told);
    return told.map((line, at) => (at === 0 ? start + line : `${idle}  ${line}`));
  });
  const header = named ? names.map((name) => name.padEnd(gap)).join('') : `lifelines: ${names.join(', ')}`;
  return drawn ? [`${' '.repeat(margin)}  ${header}`.trimEnd(), ...rows] : rows;
}
