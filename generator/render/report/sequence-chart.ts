import type { Step } from '../../../shared/documents.js';
import { show } from '../../../shared/errors.js';
import type { Protocol } from '../../../shared/protocol.js';
import type { Authored } from '../../formats/authored.js';
import { joined, tell } from '../authored/story.js';
import { type Event, layOut } from '../chart.js';
import { type Html, markup } from './html.js';

const MOST_STEPS = 1000;
const TOP = 46;
const ROW = 24;
const CHARACTER = 7.3;
const PADDING = 12;
/** Between lifelines: two machines have the page to themselves. */
const LEAST_GAP = { pair: 180, more: 70 };
/** How far an arrow goes that is never received, and how far one from a machine to itself swings out. */
const OPEN_REACH = 0.6;
const SWING = 50;

/** Past Hebrew, a character may be twice as wide. */
const widthOf = (texts: string[]): number =>
  Math.ceil(CHARACTER * Math.max(0, ...texts.map((text) => text.replace(/[\u0600-\uffff]/g, '__').length)));

function actionOf({ send, receive, on, lost, to }: Step): string {
  const action = on ? `${show(on)} ${send ? `! ${show(send)}` : `? ${show(receive!)}`}` : 'τ';
  return `${action}${lost ? ' (lost)' : ''} → ${show(to)}`;
}

/**
 * A message sequence chart in SVG, with its legend. Arrows stay between the lifelines and captions outside them, so that
 * neither crosses the other. Of a long run it shows the end.
 */
export function sequenceChart(protocol: Protocol, trace: Step[], authored?: Authored): Html {
  const skipped = Math.max(0, trace.length - MOST_STEPS);
  const { columns, events } = layOut(protocol, trace, skipped);
  const names = columns.map(show);
  // A model's captions are long, and on the left would push the lifelines out of sight.
  const pair = columns.length <= 2 && !authored;
  const onRight = ({ column }: Event): boolean => authored !== undefined || (pair && column === 1);
  function caption(event: Event): string {
    if (authored) return joined(tell(authored, event));
    const { step, partner } = event;
    const other = partner ? `, with ${show(partner.machine)} → ${show(partner.to)}` : '';
    return `${pair ? '' : `${show(step.machine)}: `}${actionOf(step)}${other}`;
  }

  const gap = Math.max(pair ? LEAST_GAP.pair : LEAST_GAP.more, widthOf(names) + PADDING);
  const margin = widthOf(events.map(({ number }) => number)) + 2 * PADDING;
  const room = (beside: Event[]): number => Math.max(gap / 2, widthOf(beside.map(caption)) + 2 * PADDING);
  const left = margin + room(events.filter((event) => !onRight(event)));
  const x = (column: number): number => left + column * gap;
  const y = (row: number): number => TOP + row * ROW;
  const [width, height] = [x(columns.length - 1) + room(events.filter(onRight)), y(events.length)];

  const stripes = events.map(
    (_, row) => row % 2 === 0 && markup`<rect y="${y(row) - ROW / 2}" width="${width}" height="${ROW}"/>`,
  );
  const lifelines = names.map((name, column) => {
    const line = markup`<line class="life" x1="${x(column)}" y1="${TOP - ROW + 4}" x2="${x(column)}" y2="${height}"/>`;
    return markup`${line}<text class="head" x="${x(column)}" y="18">${name}</text>`;
  });
  const arrows = events.map(({ step, column, towards, receivedAt }, row) => {
    if (towards === undefined) return undefined;
    const inwards = x(column) + (column > 0 ? -SWING : SWING);
    const start = `M${x(column)} ${y(row)}`;
    if (receivedAt === undefined) {
      const end = towards === column ? inwards : x(column) + OPEN_REACH * (x(towards) - x(column));
      return markup`<path class="message ${step.lost ? 'lost' : 'open'}" d="${start}L${end} ${y(row + 0.4)}"/>`;
    }
    const way = towards === column ? `Q${inwards} ${y((row + receivedAt) / 2)} ` : 'L';
    return markup`<path class="message" d="${start}${way}${x(towards)} ${y(receivedAt)}"/>`;
  });
  const moves = events.map((event, row) => {
    const [side, at] = onRight(event)
      ? ['start', x(columns.length - 1) + PADDING]
      : pair
        ? ['end', left - PADDING]
        : ['start', margin];
    const number = markup`<text class="step" x="${PADDING}" y="${y(row) + 4}">${event.number}</text>`;
    const movers = event.partner ? [event.column, event.towards!] : [event.column];
    const dots = movers.map((column) => markup`<circle cx="${x(column)}" cy="${y(row)}" r="3"/>`);
    return markup`${number}${dots}<text text-anchor="${side}" x="${at}" y="${y(row) + 4}">${caption(event)}</text>`;
  });
  const cut =
    skipped > 0 && markup`<p class="note">The first ${skipped} steps are left out; fifocert check prints them.</p>`;
  return markup`${cut}<div class="pane"><svg class="chart" role="img" aria-label="Message sequence chart" width="${width}" height="${height}">${[TIPS, stripes, lifelines, arrows, moves]}</svg></div>${legend(
    events.some(({ partner }) => partner),
    !authored,
  )}`;
}

const TIPS = markup`<marker id="tip" viewBox="0 0 8 8" refX="10" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z" fill="#1f57b3"/></marker><marker id="cross" viewBox="0 0 8 8" refX="4" refY="4" markerWidth="7" markerHeight="7"><path d="M0 0L8 8M0 8L8 0" stroke="#b3261e" stroke-width="1.5"/></marker>`;

const sample = (kind: string, meaning: string): Html =>
  markup`<span><svg width="44" height="12" aria-hidden="true"><path class="message ${kind}" d="M0 6H38"/></svg>${meaning}</span> `;

const NOTATION = markup`<span><code>c ! m → s</code> sends m on c and enters state s; <code>?</code> receives</span>`;

const legend = (handshakes: boolean, notation: boolean): Html =>
  markup`<p class="note legend">${[
    sample('', 'from a send to its receive'),
    handshakes && sample('', 'level: a handshake, in which both machines move at once'),
    sample('open', 'dashed: sent, and still in the channel'),
    sample('lost', 'lost'),
  ]}${notation && NOTATION}</p>`;
