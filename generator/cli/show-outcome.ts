import type { Outcome } from '../render/outcome.js';
import { describeFailure } from './failure.js';
import { type Descriptor, print, warningLines } from './terminal.js';

/** Verdicts go to `descriptor`, if there is one; warnings and errors always go to standard error. */
export function show(
  { file, certificate, saved, claims, warnings, error, exit }: Outcome,
  single: boolean,
  descriptor?: Descriptor,
): void {
  if (descriptor && !single) print([`== ${file}`], descriptor);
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
  if (error) print([describeFailure({ message: error.message, exit })], 2);
}

export function asJson({ file, certificate, saved, claims, warnings, error, exit }: Outcome): object {
  const messages = warnings.map(({ message }) => message);
  return {
    claims: claims.map(({ result }) => result),
    file,
    certificate,
    saved,
    warnings: messages,
    error: error?.message,
    exit,
  };
}
