import { show } from '../../shared/errors.js';
import type { Outcome } from './outcome.js';
import { causesFirst } from './stops/order.js';

type Described = Outcome['claims'][number];

const INDENT = '    ';

/** A line that stands between a verdict and its run. */
const BESIDE_VERDICT = /^ {4}(note|warning): /;

/**
 * The lines of some verdicts, for a reader who sees them all: the causes come first, and a run that several claims share
 * is drawn only once.
 */
export function withoutRepeats(claims: Described[]): string[] {
  const firstWith = new Map<string, Described>();
  return causesFirst(claims, ({ stops }) => stops).flatMap((claim) => {
    const { result, lines } = claim;
    if (result.verdict === 'rejected' || !('trace' in result) || !result.trace?.length) return lines;
    const run = JSON.stringify([result.trace, result.end]);
    const first = firstWith.get(run);
    if (!first) {
      firstWith.set(run, claim);
      return lines;
    }
    const details = detailsOf(lines);
    const rest = ownLines(details, detailsOf(first.lines));
    if (rest.length === details.length) return lines;
    const shared = rest.length > 0 ? 'run' : 'run and explanation';
    const opening = lines.slice(0, lines.length - details.length);
    return [...opening, `${INDENT}(the same ${shared} as for ${show(first.result.name)})`, ...rest];
  });
}

/** The run of a verdict, and its explanation. */
const detailsOf = (lines: string[]): string[] => lines.slice(1).filter((line) => !BESIDE_VERDICT.test(line));

/** The details from the first that differs from the earlier verdict's, or from the label that it stands under. */
function ownLines(details: string[], earlier: string[]): string[] {
  let from = details.findIndex((line, at) => line !== earlier[at]);
  if (from < 0) return [];
  while (from > 0 && details[from].startsWith(`${INDENT} `)) from--;
  return details.slice(from);
}
