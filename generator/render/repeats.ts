import { show } from '../../shared/errors.js';
import type { Outcome } from './outcome.js';

type Described = Outcome['claims'][number];

const INDENT = '    ';

/** The lines of some verdicts, for a reader who sees them all: a run that several claims share is drawn only once. */
export function withoutRepeats(claims: Described[]): string[] {
  const firstWith = new Map<string, Described>();
  return claims.flatMap((claim) => {
    const { result, lines } = claim;
    if (result.verdict === 'rejected' || !('trace' in result) || !result.trace?.length) return lines;
    const run = JSON.stringify([result.trace, result.end]);
    const first = firstWith.get(run);
    if (!first) firstWith.set(run, claim);
    const rest = first ? ownLines(lines, first.lines) : [];
    if (!first || rest.length === lines.length - 1) return lines;
    const shared = rest.length > 0 ? 'run' : 'run and explanation';
    return [lines[0], `${INDENT}(the same ${shared} as for ${show(first.result.name)})`, ...rest];
  });
}

/** The details from the first that differs from the earlier verdict's, or from the label that it stands under. */
function ownLines(lines: string[], earlier: string[]): string[] {
  let from = lines.findIndex((line, at) => at > 0 && line !== earlier[at]);
  if (from < 0) return [];
  while (from > 1 && lines[from].startsWith(`${INDENT} `)) from--;
  return lines.slice(from);
}
