import type { Cover } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import { coveredByCases } from './by-cases.js';
import type { Context } from './context.js';
import { reject } from './rejection.js';

/** Coverage: each part of the claim is covered outright, or in every state of one machine. */
export function checkCoverage(context: Context, all: string[], covers: Cover[]): void {
  const covered = new Set(covers.flatMap(({ parts = all, when }) => (when ? [] : context.each(parts))));
  if (covers.some(({ when }) => when)) for (const part of coveredByCases(context, all, covers)) covered.add(part);
  for (const part of all)
    if (!covered.has(part)) reject('coverage', `no proofs cover the part ${show(part)} in all states`);
}
