import { type Builder, model } from '../../generator/authoring/entry.ts';
import { expand } from '../../generator/authoring/expand.ts';
import { prove } from '../../generator/prove.ts';
import { describeClaim } from '../../generator/render/verdicts.ts';
import { failOnFault } from './engines.ts';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- these models are often wrong on purpose
export type Loose = any;

export const expanded = (body: (m: Builder<Loose>) => void, set = {}) => expand(model('test', body), { set });

/** The verdicts of some claims of a model or, by default, all, and what `prove` would print of each. */
export async function decide(body: (m: Builder<Loose>) => void, claims?: string[]) {
  const source = expanded(body);
  const results = (await prove(source, { claims, threads: false, onWarning: failOnFault })).claims;
  return {
    verdicts: Object.fromEntries(results.map(({ name, verdict }) => [name, verdict])),
    text: Object.fromEntries(
      results.map((result) => [result.name, describeClaim(source.protocol, result, source.authored).join('\n')]),
    ),
  };
}

/** For each gallery model, a line's worth of bug and the claim that it breaks. */
export const BUGS = {
  'raft-election': ['{ ...now, voted: true }', 'now', 'two-leaders'],
  paxos: ['best ? best.value : step.self', 'step.self', 'agreement'],
  'directory-coherence': ["(s.exclusive || right === 'exclusive')", 's.exclusive', 'coherent'],
  'selective-repeat': ['seqs = 2 * size', 'seqs = 2 * size - 1', 'right-item'],
  'http2-flow-control': [
    '[...s.owed, stream]',
    "s.streams[stream] === 'open' ? [...s.owed, stream] : s.owed",
    'credit-returns',
  ],
};
