// What `--strict` makes of warnings.
import { printable } from '../../shared/errors.js';
import { emptyOutcome, type Located, type Outcome } from '../render/outcome.js';
import { count } from '../support/count.js';

/** Fails a file that has passed with warnings. Its verdicts stand, and so does what was saved. */
export function strictly(outcome: Outcome): Outcome {
  const { file, warnings, exit } = outcome;
  if (exit !== 0 || warnings.length === 0) return outcome;
  const message = printable(`${file}: ${count(warnings.length, 'warning')}, and --strict allows none`);
  return { ...outcome, error: { message, file }, exit: 2 };
}

/** A warning about the list of files, as the failure of the file that it names. */
export function refusedWarning({ file, message }: Located): Outcome {
  return { ...emptyOutcome(file), error: { message: `${message} (--strict allows no warning)`, file }, exit: 2 };
}
