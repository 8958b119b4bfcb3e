import { printable } from '../../shared/errors.js';
import type { System } from '../model/system.js';
import { channelEdges, type Edge, machineEdges } from './diagram.js';

/** Everything but letters, digits and a few harmless marks becomes an entity, so that no name is read as syntax. */
function text(...lines: string[]): string {
  const escaped = lines.map((line) =>
    printable(line).replace(/[^\p{L}\p{N} !?.-]/gu, (char) => `#${char.codePointAt(0)};`),
  );
  return `"${escaped.join('<br>')}"`;
}

const arrows = (edges: Edge[], prefix: string): string[] =>
  edges.map(({ from, to, labels }) => `${prefix}${from} -->|${text(...labels)}| ${prefix}${to}`);
const group = (id: string, title: string, lines: string[]): string[] => [
  `  subgraph ${id} [${text(title)}]`,
  ...lines.map((line) => `    ${line}`),
  '  end',
];

/** A flowchart of the communication graph and every machine. */
export function toMermaid(system: System): string {
  const boxes = system.machines.map(({ name }, machine) => `m${machine}[${text(name)}]`);
  const machines = system.machines.flatMap((machine, at) =>
    group(`machine${at}`, machine.name, [
      ...machine.states.map(
        (name, state) => `m${at}_${state}${machine.final[state] ? `(((${text(name)})))` : `([${text(name)}])`}`,
      ),
      ...machine.initial.map((state) => `m${at}_start((" ")) --> m${at}_${state}`),
      ...arrows(machineEdges(machine), `m${at}_`),
    ]),
  );
  return [
    'flowchart TB',
    ...group('channels', 'channels', [...boxes, ...arrows(channelEdges(system), 'm')]),
    ...machines,
    '',
  ].join('\n');
}
