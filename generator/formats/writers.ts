// The formats that `convert` writes.
import type { Claim } from '../../shared/claims.js';
import type { ProtocolDocument } from '../../shared/documents.js';
import type { Store } from '../automata/store.js';
import type { System } from '../model/system.js';
import { toDot } from './dot.js';
import { protocolText } from './json-writer.js';
import { toMermaid } from './mermaid.js';
import { toPromela } from './promela/write.js';
import { toScm } from './scm/write.js';

/** What a writer is given. It refuses with `fail` what its consumer could not read. */
export interface Export {
  /** The protocol, with only the chosen claims. */
  document: ProtocolDocument;
  system: System;
  claims: Claim[];
  /** The capacity of each channel, for a format that needs one. */
  bound: number;
  /** Its meter ends the work when time or memory runs out. */
  store: Store;
  warn: (message: string) => void;
}

export type ExportFormat = 'json' | 'dot' | 'mermaid' | 'scm' | 'promela';

export interface Writer {
  name: ExportFormat;
  /** In lower case, without the dot. */
  extensions: string[];
  /** Matches the start of a file that `write` gave, in any version of fifocert. */
  signature: RegExp;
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
    write: ({ system }) => toDot(system),
  },
  {
    name: 'mermaid',
    extensions: ['mmd', 'mermaid'],
    signature: /^flowchart TB\n {2}subgraph channels \["channels"\]\n/,
    write: ({ system }) => toMermaid(system),
  },
  {
    name: 'scm',
    extensions: ['scm'],
    signature: /^scm protocol :\nnb_channels = \d+ ;\n/,
    write: ({ system, claims }) => toScm(system, claims),
  },
  {
    name: 'promela',
    extensions: ['pml', 'promela'],
    signature: /^\/\* Each channel holds at most \d+ messages\./,
    write: ({ system, claims, bound, store }) => toPromela(system, claims, bound, store),
  },
];

/** The format that the name of an output asks for. */
export function formatOfPath(path: string): ExportFormat {
  const extension = path.split('.').at(-1)!.toLowerCase();
  return WRITERS.find(({ extensions }) => extensions.includes(extension))?.name ?? 'json';
}
