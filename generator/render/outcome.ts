import type { Settings } from '../formats/origin.js';
import type { ProvedClaim, ProveStats } from '../prove.js';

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
  /** For a TypeScript model: its expansion's file, whether that was `written`, `not written`, `kept` or `current`, and its sizes. */
  expansion?: { path: string; state: string; parameters: Settings; notes: string[] };
  /** The files that a model loaded, which no output may replace. */
  sources?: string[];
  /** The `line` of a verdict is in its own `file` if it has one, since a model may span several. A `hint` says how to see more.
   * A verdict that `stops` a machine is shown first. */
  claims: { result: ProvedClaim; lines: string[]; file?: string; line?: number; hint?: string; stops?: boolean }[];
  /** The protocol's own claims that `--claim` leaves out. */
  ownNotExamined?: string[];
  /** With `--stats`, if a search ran to its end. */
  stats?: ProveStats;
  warnings: Located[];
  error?: Located;
  exit: number;
  seconds: number;
}

/** The outcome for a file of which nothing is known yet. */
export function emptyOutcome(file: string, certificate?: string): Outcome {
  return { file, certificate, claims: [], warnings: [], exit: 70, seconds: 0 };
}
