// The rules that a verdict rests on. An auditor may refuse some, and need not read their files.
import type { Claim } from '../shared/claims.js';
import type { Cover, Proof, Rows, Run } from '../shared/documents.js';
import type { Context } from './core/context.js';
import { isSafety } from './core/goals.js';
import { reject } from './core/rejection.js';
import { foldedMachines } from './rules/folded.js';

const ALL_RULES = [
  'run',
  'relations',
  'by-cases',
  'synchronous',
  'hiding',
  'priorities',
  'folded',
  'ranks',
] as const;

export type CheckerRule = (typeof ALL_RULES)[number];
export const RULES: readonly CheckerRule[] = ALL_RULES;

/** All that a certificate offers for one claim: proofs, their covers of it, and runs. */
export type Offer = { claim: Claim; proofs: Proof[]; covers: Cover[]; runs: Run[] };

/** Rules: the offer rests only on rules that the auditor allows. Gives those that it rests on. */
export function checkRules(context: Context, offer: Offer, allowed: CheckerRule[]): CheckerRule[] {
  const used = RULES.filter((rule) => restsOn(context, offer, rule));
  const refused = used.find((rule) => !allowed.includes(rule));
  if (refused) reject('rules', `the certificate rests on the rule ${refused}`);
  return used;
}

function restsOn(context: Context, offer: Offer, rule: CheckerRule): boolean {
  const { claim, proofs, covers, runs } = offer;
  // The table after a run counts only against a "can always" claim, and is otherwise ignored.
  const afterRuns = isSafety(claim) ? [] : runs.flatMap(({ afterwards }) => afterwards ?? []);
  const tables: Rows[] = [...proofs, ...afterRuns];
  switch (rule) {
    case 'run':
      return runs.length > 0;
    case 'relations':
      return tables.length > 0;
    case 'by-cases':
      return covers.some(({ when }) => when);
    case 'synchronous':
      return tables.some(({ synchronous = [] }) => synchronous.length > 0);
    case 'hiding':
      return tables.some((rows) => hidesMachines(context, rows));
    case 'priorities':
      return tables.some(({ table }) => context.some(table, ([, , tree]) => tree !== undefined));
    case 'folded':
      return tables.some(({ folded }) => folded);
    case 'ranks':
      return covers.length > 0 && !isSafety(claim);
  }
}

function hidesMachines(context: Context, { machines, folded }: Rows): boolean {
  const visible = folded ? foldedMachines(context, folded) : machines;
  return visible.length < context.protocol.machines.size;
}
