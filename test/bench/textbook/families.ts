// Textbook algorithms, each as a fifocert model and in Promela, and the sizes to measure.
import { join } from 'node:path';
import { directory } from './promela/directory.ts';
import { hops } from './promela/hops.ts';
import { paxos } from './promela/paxos.ts';
import { raft } from './promela/raft.ts';
import { selectiveRepeat } from './promela/selective-repeat.ts';
import { tokenRing } from './promela/token-ring.ts';
import type { Search } from './spin.ts';

export interface Family {
  model: string;
  parameters: (n: number) => Record<string, number>;
  /** The claim besides `never-stuck`. */
  safety: string;
  /** Some text of the model, and what replaces it to break the safety claim. */
  mistake?: [right: string, wrong: string];
  promela: (n: number, mistaken: boolean) => string;
  /** Its channels have no bound, so SPIN searches only a part of it. */
  unbounded?: boolean;
  /** The sizes beside SPIN, from one that it searches at once to one that it cannot finish. */
  beside: Record<number, Search>;
  /** The sizes for fifocert alone. */
  ladder: number[];
}

const own = (name: string) => join(import.meta.dirname, 'models', `${name}.ts`);
const gallery = (name: string) => join(import.meta.dirname, '../../../certificates', name, 'protocol.ts');

const SHALLOW = 1000;

const DIRECTORY = {
  model: gallery('directory-coherence'),
  parameters: (caches: number) => ({ caches }),
  safety: 'coherent',
  promela: directory,
};

const paxosWith = (proposers: number) => ({
  model: gallery('paxos'),
  parameters: (acceptors: number) => ({ proposers, acceptors }),
  safety: 'agreement',
  promela: paxos(proposers),
});

const RAFT = {
  model: gallery('raft-election'),
  parameters: (nodes: number) => ({ nodes, terms: 2 }),
  safety: 'two-leaders',
  promela: raft(2),
};

const SELECTIVE_REPEAT = {
  model: gallery('selective-repeat'),
  parameters: (window: number) => ({ window }),
  safety: 'right-item',
  promela: selectiveRepeat,
  unbounded: true,
};

export const TEXTBOOK: Record<string, Family> = {
  'token-ring': {
    model: own('token-ring'),
    parameters: (stations) => ({ stations }),
    safety: 'exclusion',
    promela: tokenRing,
    beside: {
      12: { hash: 18, depth: 1e5 },
      14: { hash: 20, depth: 4e5 },
      16: { hash: 22, depth: 2e6 },
      18: { hash: 24, depth: 8e6, collapse: true },
      20: { hash: 24, depth: 1e7 },
    },
    ladder: [32, 64, 128],
  },
  directory: {
    ...DIRECTORY,
    beside: {
      5: { hash: 18, depth: 1e4 },
      6: { hash: 22, depth: 1e5 },
      7: { hash: 24, depth: 1e6, collapse: true },
      8: { hash: 24, depth: 1e6 },
    },
    ladder: [6, 8, 10],
  },
  'directory-bug': {
    ...DIRECTORY,
    // The home recalls nothing if all the other caches hold the line.
    mistake: [
      's.holders.size > 0 &&',
      's.holders.size > 0 && (s.holders.size !== caches - 1 || s.holders.has(step.sender)) &&',
    ],
    beside: { 4: { hash: 18, depth: 1e4 }, 8: { hash: 18, depth: 1e5 } },
    ladder: [8],
  },
  paxos: {
    ...paxosWith(2),
    beside: { 3: { hash: 18, depth: SHALLOW }, 4: { hash: 20, depth: SHALLOW }, 5: { hash: 24, depth: SHALLOW } },
    ladder: [5, 7],
  },
  'paxos-bug': {
    ...paxosWith(2),
    // A proposer takes no notice of the votes that the promises report.
    mistake: ['last && (!s.best || last.ballot > s.best.ballot) ? last : s.best', 'null'],
    beside: { 3: { hash: 18, depth: SHALLOW }, 5: { hash: 18, depth: SHALLOW } },
    ladder: [5],
  },
  'paxos-three': {
    ...paxosWith(3),
    beside: { 2: { hash: 18, depth: SHALLOW }, 3: { hash: 25, depth: SHALLOW, collapse: true } },
    ladder: [3],
  },
  raft: {
    ...RAFT,
    beside: { 3: { hash: 18, depth: SHALLOW }, 4: { hash: 24, depth: SHALLOW }, 5: { hash: 24, depth: SHALLOW } },
    ladder: [4, 5],
  },
  'raft-bug': {
    ...RAFT,
    // A node forgets the vote that brought it into the last term.
    mistake: ['{ ...now, voted: true }', '{ ...now, voted: term === s.term || term < terms }'],
    beside: { 3: { hash: 18, depth: SHALLOW }, 4: { hash: 18, depth: SHALLOW }, 5: { hash: 24, depth: SHALLOW } },
    ladder: [5],
  },
  hops: {
    model: own('hops'),
    parameters: (links) => ({ links }),
    safety: 'in-order',
    promela: hops,
    unbounded: true,
    beside: { 3: { hash: 20, depth: 2e5 }, 4: { hash: 24, depth: 6e6, collapse: true }, 5: { hash: 24, depth: 1e7 } },
    ladder: [4, 8, 16],
  },
  'selective-repeat': {
    ...SELECTIVE_REPEAT,
    beside: {
      4: { hash: 20, depth: 2e5 },
      5: { hash: 22, depth: 1e6 },
      6: { hash: 24, depth: 4e6 },
      7: { hash: 25, depth: 1e7 },
    },
    ladder: [6, 8],
  },
  'selective-repeat-bug': {
    ...SELECTIVE_REPEAT,
    // There is one sequence number too few.
    mistake: ['seqs = 2 * size', 'seqs = 2 * size - 1'],
    beside: { 2: { hash: 18, depth: 2e4 }, 6: { hash: 18, depth: 1e5 } },
    ladder: [6],
  },
};
