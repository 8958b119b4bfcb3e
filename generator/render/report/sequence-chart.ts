import type { Step } from '../../../shared/documents.js';
import { show } from '../../../shared/errors.js';
import type { Protocol } from '../../../shared/protocol.js';
import { actionLabel, layOut } from '../chart.js';
import { type Html, markup } from './html.js';

const ROW = 26;
const CHARACTER = 7.3;

/** A message sequence chart in SVG. An arrow runs from a send to its receive, and is dashed if there is none. */
export function sequenceChart(protocol: Protocol, trace: Step[]): Html {
  const { columns, events } = layOut(protocol, trace);
  const caption = (step: Step): string => `${actionLabel(step)}${step.lost ? ' (lost)' : ''} → ${show(step.to)}`;
  const longest = [...columns.map(show), ...trace.map(caption)].reduce(
    (most, { length }) => Math.max(most, length),
    10,
  );
  const gap = Math.round(longest * CHARACTER) + 40;
  const x = (column: number): number => (column + 1) * gap;
  const y = (index: number): number => 52 + index * ROW;
  const [width, height] = [x(columns.length), y(trace.length) + 10];

  const lifelines = columns.map((name, column) => {
    const line = markup`<line class="life" x1="${x(column)}" y1="28" x2="${x(column)}" y2="${height}"/>`;
    return markup`${line}<text class="head" x="${x(column)}" y="18">${show(name)}</text>`;
  });
  const arrows = events.map(({ column, towards, receivedAt }, index) => {
    if (towards === undefined) return undefined;
    const [kind, reach] = receivedAt === undefined ? ['message open', 0.6] : ['message', 1];
    const end = { x: x(column) + reach * (x(towards) - x(column)), y: y(receivedAt ?? index + 0.5) };
    return markup`<line class="${kind}" x1="${x(column)}" y1="${y(index)}" x2="${end.x}" y2="${end.y}"/>`;
  });
  const moves = events.map(({ step, column }, index) => {
    // The first lifeline has room on its left, clear of the arrows.
    const [side, offset] = column === 0 ? ['left', -7] : ['right', 7];
    const dot = markup`<circle cx="${x(column)}" cy="${y(index)}" r="3"/>`;
    return markup`<text x="4" y="${y(index) + 4}">${index + 1}</text>${dot}<text class="${side}" x="${x(column) + offset}" y="${y(index) - 4}">${caption(step)}</text>`;
  });
  const tip = markup`<marker id="tip" viewBox="0 0 8 8" refX="10" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z" fill="#1f57b3"/></marker>`;
  return markup`<svg class="chart" role="img" aria-label="Message sequence chart" width="${width}" height="${height}">${[tip, lifelines, arrows, moves]}</svg>`;
}
