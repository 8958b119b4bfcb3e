import type { ProvedClaim } from '../prove.js';

export interface Located {
  message: string;
  file: string;
  line?: number;
}

export interface Outcome {
  file: string;
  certificate: string | undefined;
  /** `written`, `kept` or `not written`, after `prove`. */
  saved?: string;
  /** The certificate's text, if it is to go to standard output. */
  output?: string;
  claims: { result: ProvedClaim; lines: string[]; line?: number }[];
  warnings: Located[];
  error?: Located;
  exit: number;
  seconds: number;
}
