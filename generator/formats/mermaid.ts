import { arrowCount, type Drawing, diagramsOf, type Shape } from './diagram.js';
import type { Export } from './export.js';

/** Mermaid's defaults, which a diagram cannot raise for itself. */
const MAX_EDGES = 500;
const MAX_TEXT_SIZE = 50_000;

/** Mermaid stands these pairs in for the ends of an entity, and turns them back even in the finished picture. */
const PLACEHOLDERS = /\ufb02(?=°)|¶(?=ß)/g;

const SPECIAL = new RegExp(
  [
    // All but letters, digits and a few harmless marks.
    /[^\p{L}\p{N} !?-]/u,
    // The lexer finds `direction LR` anywhere in a line, even between quotes.
    /(?<=direction) /,
    // Markdown's lists, rules and indented code.
    /^[ -]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);

/** Whatever the parser or the renderer could read as syntax becomes an entity. */
function text(lines: string[]): string {
  const escaped = lines.map((line) =>
    line.replace(PLACEHOLDERS, '$&\u2060').replace(SPECIAL, (char) => `#${char.codePointAt(0)};`),
  );
  return `"${escaped.join('<br>') || ' '}"`;
}

const BRACKETS: Record<Shape, [string, string]> = {
  machine: ['[', ']'],
  channel: ['[/', '/]'],
  state: ['([', '])'],
  final: ['(((', ')))'],
  start: ['((', '))'],
};

function subgraph([id, { title, nodes, arrows }]: [string, Drawing]): string[] {
  return [
    `  subgraph ${id} [${text(title)}]`,
    ...nodes.map(({ shape, label }, at) => `    ${id}_${at}${BRACKETS[shape].join(text(label))}`),
    ...arrows.map(
      ({ from, to, label }) => `    ${id}_${from} -->${label.length > 0 ? `|${text(label)}|` : ''} ${id}_${to}`,
    ),
    '  end',
  ];
}

/** A flowchart of the communication graph and every machine. */
export function toMermaid({ system, warn }: Export): string {
  const diagrams = diagramsOf(system);
  const chart = ['flowchart TB', ...diagrams.flatMap(subgraph), ''].join('\n');
  const edges = arrowCount(diagrams);
  if (edges > MAX_EDGES)
    warn(`the chart has ${edges} edges, and Mermaid draws at most ${MAX_EDGES} unless its maxEdges is raised`);
  if (chart.length > MAX_TEXT_SIZE)
    warn(
      `the chart has ${chart.length} characters, and Mermaid reads at most ${MAX_TEXT_SIZE} unless its maxTextSize is raised`,
    );
  return chart;
}
