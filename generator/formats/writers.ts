// The formats that `convert` writes.
import { type Obstacle, safetyOnly } from './chosen-claims.js';
import { toDot } from './dot.js';
import type { Export } from './export.js';
import { protocolText } from './json-writer.js';
import { toMermaid } from './mermaid.js';
import { toPromela } from './promela/write.js';
import { toScm } from './scm/write.js';

export type ExportFormat = 'json' | 'dot' | 'mermaid' | 'scm' | 'promela';

export interface Writer {
  name: ExportFormat;
  /** In lower case, without the dot. */
  extensions: string[];
  /** Matches the start of a file that `write` gave, in any version of fifocert. */
  signature: RegExp;
  /** Missing if the format takes every claim, or shows none. */
  obstacle?: Obstacle;
  write: (job: Export) => string;
}

export const WRITERS: readonly Writer[] = [
  {
    name: 'json',
    extensions: ['json'],
    signature: /^\{\n(?: {2}.*\n)*? {2}"format": "fifocert-protocol"/,
    write: ({ document }) => protocolText(document),
  },
  {
    name: 'dot',
    extensions: ['dot', 'gv'],
    signature: /^digraph \{\n {2}graph \[fontname="Helvetica"\]\n/,
    write: toDot,
  },
  {
    name: 'mermaid',
    extensions: ['mmd', 'mermaid'],
    signature: /^flowchart TB\n {2}subgraph channels \["channels"\]\n/,
    write: toMermaid,
  },
  {
    name: 'scm',
    extensions: ['scm'],
    signature: /^scm protocol :\nnb_channels = \d+ ;\n/,
    obstacle: safetyOnly('McScM', () => 'asks for a run, and McScM only knows states that are bad'),
    write: toScm,
  },
  {
    name: 'promela',
    extensions: ['pml', 'promela'],
    signature: /^\/\* Each channel (?:(?:without a capacity )?holds at most \d+ messages\.|has its declared capacity,)/,
    obstacle: safetyOnly('Promela', (alone) =>
      alone ? undefined : 'holds where an assertion fails, so it must be alone in its Promela file',
    ),
    write: toPromela,
  },
];

/** The format that the name of an output asks for. */
export function formatOfPath(path: string): ExportFormat {
  const extension = path.split('.').at(-1)!.toLowerCase();
  return WRITERS.find(({ extensions }) => extensions.includes(extension))?.name ?? 'json';
}
