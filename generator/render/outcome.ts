import type { ProvedClaim } from '../prove.js';

export interface Located {
  message: string;
  file: string;
  line?: number;
}

export interface Outcome {
  file: string;
  /** Which protocol of the file, if one was named. */
  protocol?: string;
  certificate: string | undefined;
  /** `written`, `kept` or `not written`, after `prove`. */
  saved?: string;
  claims: { result: ProvedClaim; lines: string[]; line?: number }[];
  warnings: Located[];
  error?: Located;
  exit: number;
  seconds: number;
}

/** The outcome for a file of which nothing is known yet. */
export function emptyOutcome(file: string, certificate?: string): Outcome {
  return { file, certificate, claims: [], warnings: [], exit: 70, seconds: 0 };
}
