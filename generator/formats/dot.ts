import { chunks } from './chunks.js';
import { arrowCount, type Drawing, diagramsOf, type Shape } from './diagram.js';
import type { Export } from './export.js';

/** Graphviz reads at most 16,384 bytes in one pair of quotes, and a line takes at most 420. */
const LINES_PER_STRING = 30;
/** Past this, the default layout can take many minutes. */
const MANY_ARROWS = 2000;

/** Graphviz reads both backslashes and entities in a label. A CI runner reads `##[`, should the graph go to its log. */
function label(lines: string[]): string {
  const escaped = lines.map((line) => line.replaceAll('&', '&amp;').replaceAll('[', '&#91;').replace(/["\\]/g, '\\$&'));
  const strings = chunks(escaped, LINES_PER_STRING).map((some) => some.join('\\n'));
  return `label="${strings.join('\\n" + "')}"`;
}

const STYLE = [
  'graph [fontname="Helvetica"]',
  'node [fontname="Helvetica", fontsize=12]',
  'edge [fontname="Helvetica", fontsize=10]',
];

const SHAPES: Record<Shape, string> = {
  machine: ', shape=box',
  channel: ', shape=plaintext',
  state: '',
  final: ', peripheries=2',
  start: ', shape=point',
};

function statements(id: string, { nodes, arrows }: Drawing): string[] {
  return [
    ...nodes.map((node, at) => `${id}_${at} [${label(node.label)}${SHAPES[node.shape]}]`),
    ...arrows.map((arrow) => {
      const padded = arrow.label.map((line) => `  ${line}  `);
      return `${id}_${arrow.from} -> ${id}_${arrow.to}${padded.length > 0 ? ` [${label(padded)}]` : ''}`;
    }),
  ];
}

const block = (start: string, lines: string[]): string[] => [`${start} {`, ...lines.map((line) => `  ${line}`), '}'];
const graph = (lines: string[]): string => `${block('digraph', [...STYLE, ...lines]).join('\n')}\n`;

/** One diagram, with attributes of the graph. */
export const diagramDot = (diagram: Drawing, attributes: string[]): string =>
  graph([...attributes, ...statements('n', diagram)]);

/** The communication graph and every machine, each in a box of its own. */
export function toDot({ system, warn }: Export): string {
  const diagrams = diagramsOf(system);
  const arrows = arrowCount(diagrams);
  if (arrows > MANY_ARROWS)
    warn(`the graph has ${arrows} arrows; past ${MANY_ARROWS}, dot can take very long, so try sfdp`);
  return graph(
    diagrams.flatMap(([id, diagram]) =>
      block(`subgraph cluster_${id}`, [label(diagram.title), ...statements(id, diagram)]),
    ),
  );
}
