import { printable } from '../../shared/errors.js';
import type { Machine, System } from '../model/system.js';
import { channelEdges, type Edge, machineEdges } from './diagram.js';

/** Graphviz reads both backslashes and entities in a label. */
function label(...lines: string[]): string {
  const escaped = lines.map((line) =>
    printable(line)
      .replace(/\p{Surrogate}/gu, '?')
      .replaceAll('&', '&amp;')
      .replace(/["\\]/g, '\\$&'),
  );
  return `label="${escaped.join('\\n')}"`;
}

const STYLE = [
  'graph [fontname="Helvetica"]',
  'node [fontname="Helvetica", fontsize=12]',
  'edge [fontname="Helvetica", fontsize=10]',
];

const arrows = (edges: Edge[], prefix: string): string[] =>
  edges.map(
    ({ from, to, labels }) => `${prefix}${from} -> ${prefix}${to} [${label(...labels.map((line) => `  ${line}  `))}]`,
  );

function machineLines(machine: Machine, prefix: string): string[] {
  return [
    ...machine.states.map(
      (name, state) => `${prefix}${state} [${label(name)}${machine.final[state] ? ', peripheries=2' : ''}]`,
    ),
    `${prefix}start [shape=point]`,
    ...machine.initial.map((state) => `${prefix}start -> ${prefix}${state}`),
    ...arrows(machineEdges(machine), prefix),
  ];
}

function communicationLines(system: System): string[] {
  return [
    ...system.machines.map(({ name }, machine) => `m${machine} [${label(name)}, shape=box]`),
    ...arrows(channelEdges(system), 'm'),
  ];
}

const block = (start: string, lines: string[]): string[] => [`${start} {`, ...lines.map((line) => `  ${line}`), '}'];
const graph = (lines: string[]): string => `${block('digraph', [...STYLE, ...lines]).join('\n')}\n`;

export const machineDot = (machine: Machine): string => graph(machineLines(machine, 's'));

/** Many machines with few channels are most often a ring or a star, which a row would stretch out of sight. */
export function communicationDot(system: System): string {
  const { length } = system.machines;
  const round = length > 6 && channelEdges(system).length <= 2 * length;
  return graph([round ? 'layout=circo' : 'rankdir=LR', ...communicationLines(system)]);
}

/** The communication graph and every machine, each in a box of its own. */
export function toDot(system: System): string {
  return graph([
    ...block('subgraph cluster_channels', [label('channels'), ...communicationLines(system)]),
    ...system.machines.flatMap((machine, at) =>
      block(`subgraph cluster_${at}`, [label(machine.name), ...machineLines(machine, `m${at}_`)]),
    ),
  ]);
}
