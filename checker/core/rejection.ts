// How an obligation fails. Soundness needs only that `reject` always throws.
import type { Step } from '../../shared/documents.js';
import type { Known } from './context.js';

/** What a certificate must meet. The function `checkName` checks the obligation `name`. */
export type Obligation =
  | 'rules'
  | 'table'
  | 'initial'
  | 'step'
  | 'exclusion'
  | 'synchronous'
  | 'cases'
  | 'closed'
  | 'necessary'
  | 'folded'
  | 'blocked'
  | 'rank'
  | 'exit'
  | 'coverage'
  | 'run';

/** Messages by channel, oldest first. Empty channels are left out. */
export type Content = Record<string, string[]>;

export type GlobalState = { state: Record<string, string>; content: Content };

/** Why a certificate does not establish a claim, with the global state and the move at fault. */
export interface Rejection extends Partial<GlobalState> {
  obligation: Obligation;
  reason: string;
  move?: Step;
}

/** Unwinds from the failed obligation to the claim that relied on it. */
export class Rejected extends Error {
  constructor(readonly rejection: Rejection) {
    super(rejection.reason);
  }
}

export function reject(
  obligation: Obligation,
  reason: string,
  where?: Known | GlobalState,
  move?: Step,
): never {
  const place = where instanceof Map ? { state: Object.fromEntries(where) } : where;
  throw new Rejected({ obligation, reason, ...place, move });
}
