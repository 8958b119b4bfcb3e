import type { Outcome } from '../render/outcome.js';
import { describeFailure } from './failure.js';
import { type Descriptor, print, warningLines } from './terminal.js';
import { notExamined, resultsOf, unexaminedNote } from './verdict-lines.js';

/** An outcome, with the protocol of its file if one was named. */
export type JobOutcome = Outcome & { protocol?: string };

/** Verdicts go to `descriptor`, if there is one; warnings, notes and errors always go to standard error. */
export function show(outcome: JobOutcome, single: boolean, descriptor?: Descriptor): void {
  const { file, protocol, certificate, saved, claims, warnings, error, exit } = outcome;
  if (descriptor && !single)
    print([`== ${file}${protocol === undefined ? '' : ` --protocol ${protocol}`}`], descriptor);
  print(warningLines(file, warnings), 2);
  if (descriptor)
    print(
      claims.flatMap(({ lines }) => lines),
      descriptor,
    );
  if (descriptor && saved && !error)
    print(
      [`certificate ${saved}${saved === 'not written' ? '; name a file with -o' : `: ${certificate}`}`],
      descriptor,
    );
  if (single) print(unexaminedNote(resultsOf(outcome)), 2);
  if (error) print([describeFailure({ message: error.message, exit })], 2);
}

export function asJson(outcome: JobOutcome): object {
  const { file, protocol, certificate, saved, warnings, error, exit } = outcome;
  const claims = resultsOf(outcome);
  const messages = warnings.map(({ message }) => message);
  return {
    claims,
    notExamined: notExamined(claims),
    file,
    protocol,
    certificate,
    saved,
    warnings: messages,
    error: error?.message,
    exit,
  };
}
