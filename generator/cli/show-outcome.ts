import type { Outcome } from '../render/outcome.js';
import { withoutRepeats } from '../render/repeats.js';
import { describeStats } from '../render/stats.js';
import { describeFailure } from './failure.js';
import { type Descriptor, print, warningLines } from './terminal.js';
import { examinedIn, notExamined, resultsOf, unexaminedNote } from './verdict-lines.js';

/** Verdicts go to `descriptor`, if there is one; warnings, notes and errors always go to standard error. */
export function show(outcome: Outcome, single: boolean, descriptor?: Descriptor): void {
  const { file, protocol, certificate, saved, expansion, claims, warnings, error, exit } = outcome;
  if (descriptor && !single)
    print([`== ${file}${protocol === undefined ? '' : ` --protocol ${protocol}`}`], descriptor);
  print(warningLines(file, warnings), 2);
  if (descriptor) print(withoutRepeats(claims), descriptor);
  if (descriptor && expansion) print([describeExpansion(expansion)], descriptor);
  if (descriptor && saved && !(error && saved === 'not written'))
    print(
      [`certificate ${saved}${saved === 'not written' ? '; name a file with -o' : `: ${certificate}`}`],
      descriptor,
    );
  if (descriptor && outcome.stats) print(describeStats(outcome.stats), descriptor);
  if (single) print(unexaminedNote(examinedIn(outcome), outcome.ownNotExamined), 2);
  const hint = descriptor && claims.find((claim) => claim.hint)?.hint;
  if (hint) print([`note: ${hint}`], 2);
  print(expansion?.notes.map((note) => `note: ${note}`) ?? [], 2);
  if (error) print([describeFailure({ message: error.message, exit })], 2);
}

/** The verdicts hold for these values of the parameters only. */
function describeExpansion({ path, state, parameters }: NonNullable<Outcome['expansion']>): string {
  const values = Object.entries(parameters).map(([name, value]) => `${name}=${value}`);
  return `expansion ${state}: ${path}${values.length > 0 ? ` (${values.join(', ')})` : ''}`;
}

export function asJson(outcome: Outcome): object {
  const { file, protocol, certificate, saved, expansion, warnings, error, exit } = outcome;
  const claims = resultsOf(outcome);
  const messages = warnings.map(({ message }) => message);
  return {
    claims,
    notExamined: notExamined(claims),
    ownNotExamined: outcome.ownNotExamined,
    file,
    protocol,
    certificate,
    saved,
    expansion,
    stats: outcome.stats,
    warnings: messages,
    error: error?.message,
    exit,
  };
}
