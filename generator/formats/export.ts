import type { Claim } from '../../shared/claims.js';
import type { ProtocolDocument } from '../../shared/documents.js';
import type { System } from '../semantics/system.js';

/** What a writer is given. It refuses with `fail` what its consumer could not read. */
export interface Export {
  /** The protocol. For JSON, it has only the chosen claims. */
  document: ProtocolDocument;
  system: System;
  claims: Claim[];
  /** The default claims that the format cannot express. Its file should name them. */
  leftOut: string[];
  /** The capacity of each channel that declares none, for a format that needs one. */
  bound: number;
  warn: (message: string) => void;
}
