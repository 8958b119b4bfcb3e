// Which rules a verdict rests on. docs/auditing.md lists the files of each.
import type { Claim } from '../shared/claims.js';
import type { Cover, Rows, Run } from '../shared/documents.js';
import type { Context } from './context.js';
import { machinesOf } from './folded.js';
import { isSafety } from './violations.js';

/** All that a certificate offers for one claim. `tables` are those of the covers and of the runs. */
type Offer = { claim: Claim; covers: Cover[]; runs: Run[]; tables: Rows[] };

const NEEDED = {
  run: ({ runs }) => runs.length > 0,
  relations: ({ tables }) => tables.length > 0,
  'by-cases': ({ covers }) => covers.some(({ when }) => when),
  synchronous: ({ tables }) => tables.some(({ synchronous }) => synchronous?.length),
  hiding: ({ tables }, context) => tables.some((rows) => countVisible(context, rows) < context.protocol.machines.size),
  priorities: ({ tables }, context) => tables.some(({ table }) => context.some(table, ([, , tree]) => !!tree)),
  folded: ({ tables }) => tables.some(({ folded }) => folded),
  ranks: ({ claim, covers }) => covers.length > 0 && !isSafety(claim),
} satisfies Record<string, (offer: Offer, context: Context) => boolean>;

export type CheckerRule = keyof typeof NEEDED;
export const RULES: readonly CheckerRule[] = Object.keys(NEEDED) as CheckerRule[];

export const rulesOf = (context: Context, offer: Offer): CheckerRule[] =>
  RULES.filter((rule) => NEEDED[rule](offer, context));

const countVisible = (context: Context, { machines, folded }: Rows): number =>
  (folded ? machinesOf(context, folded) : machines).length;
