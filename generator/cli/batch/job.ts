// What is asked about one file. A job and its outcome are plain data, so that they can cross between processes.
import type { Rule } from '../../search/schedule/portfolio.js';
import type { Asked } from '../model-input.js';
import type { Source } from './pairing.js';

export interface Job extends Asked {
  action: 'prove' | 'check';
  file: string;
  /** Only with this is the file run. */
  runs?: Source['runs'];
  /** Missing only for a protocol on standard input that is proved without -o. */
  certificate: string | undefined;
  /** Whether the verdicts stand even if the certificate cannot be saved, because nobody asked for it by name. */
  optional?: boolean;
  /** For `check`, the rules that a verdict may rest on. */
  rules?: string[];
  /** Whether to find the lines of moves. */
  locate: boolean;
  force: boolean;
  rule?: Rule;
  hint?: string;
  update?: boolean;
  stats?: boolean;
  threads?: boolean;
}
