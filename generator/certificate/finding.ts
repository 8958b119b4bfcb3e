import type { Run } from '../../shared/documents.js';
import type { NamedProof } from './name-proof.js';

/** A result of search, as plain data that can cross between threads. The proofs together cover `goals`. */
export type Finding = (Refutation | { goals: number[]; proofs: NamedProof[] }) & {
  /** The name of the search that found it. */
  finder?: string;
};

/** Against a live goal, `afterwards` shows that the target cannot be reached from the end of the run. */
export interface Refutation {
  run: Run;
  afterwards?: NamedProof;
}
