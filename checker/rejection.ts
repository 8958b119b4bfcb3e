import type { Step } from '../shared/documents.js';
import type { Known } from './context.js';
import type { Content } from './inclusion.js';

/** What a certificate must meet. docs/soundness.md has a section for each. */
export type Obligation = 'table' | 'initial' | 'step' | 'exclusion' | SideCondition | 'coverage' | 'run';
type SideCondition = 'synchronous' | 'cases' | 'closed' | 'necessary';

/** The state of each machine and the content of each channel that is not empty. */
export type GlobalState = { state: Record<string, string>; content: Content };

/** Why a certificate does not establish a claim, with the global state and the move at fault where there is one. */
export type Rejection = { obligation: Obligation; reason: string; move?: Step } & Partial<GlobalState>;

/** Unwinds from the failed obligation to the claim that relied on it. */
export class Rejected extends Error {
  constructor(readonly rejection: Rejection) {
    super(rejection.reason);
  }
}

export function reject(obligation: Obligation, reason: string, known?: Known, content?: Content, move?: Step): never {
  throw new Rejected({ obligation, reason, state: known && Object.fromEntries(known), move, content });
}
