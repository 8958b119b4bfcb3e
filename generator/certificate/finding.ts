import type { Run } from '../../shared/documents.js';
import type { NamedProof } from './name-proof.js';

/** A result of search, as plain data that can cross between threads. The proofs together cover `goals`. */
export type Finding = { run: Run } | { goals: number[]; proofs: NamedProof[] };
