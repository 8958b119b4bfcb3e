// What is reported of a task that was ended from outside.
import { exitCode } from '../../../checker/index.js';
import { printable } from '../../../shared/errors.js';
import { emptyOutcome, type Outcome } from '../../render/outcome.js';
import { describeUnknown } from '../../render/verdicts.js';
import { addressSpaceLimit } from '../../support/address-space.js';
import type { Arguments } from '../arguments.js';
import type { Cut } from './messages.js';

function reasonFor(cut: Cut, { command, seconds }: Arguments): string {
  switch (cut) {
    case 'time':
      return `time ran out at the limit of ${seconds} s (${command === 'check' ? 'it grows with --max-work' : '--timeout'})`;
    case 'memory':
      if (addressSpaceLimit() < Infinity) return 'memory ran out under the limit on address space (ulimit -v)';
      return "memory ran out at the limit of Node's heap (NODE_OPTIONS=--max-old-space-size=MEGABYTES)";
    case 'killed':
      return 'the work was killed, most likely because memory ran out';
    case 'interrupt':
      return 'interrupted';
  }
}

/** The claims that were decided, and the others as `unknown`. The exit code is 0 only if all were proved and saved. */
export function cutShort(
  args: Arguments,
  file: string,
  ending: { cut: Cut; standing?: { outcome: Outcome } },
): Outcome {
  const { cut } = ending;
  const standing = ending.standing?.outcome ?? emptyOutcome(file);
  const note = reasonFor(cut, args);
  const claims = standing.claims.map((claim) => {
    const { name, verdict } = claim.result;
    return verdict === 'unknown'
      ? { ...claim, result: { ...claim.result, note }, lines: [describeUnknown(name, note)] }
      : claim;
  });
  const results = claims.map(({ result }) => result);
  if (standing.saved !== undefined || results.some(({ verdict }) => verdict === 'unknown'))
    return { ...standing, claims, exit: standing.error ? 2 : exitCode(results) };

  // A file that does not even fit in memory is refused, as is any that a command without a search cannot finish.
  const unanswered = cut === 'interrupt' || (args.searches && (cut === 'time' || ending.standing !== undefined));
  const loss =
    claims.length > 0 ? 'the certificate was not saved' : args.searches ? 'nothing was decided' : 'not finished';
  const exit = unanswered ? exitCode(results) || 3 : 2;
  return { ...standing, error: { message: printable(`${file}: ${loss}: ${note}`), file }, exit };
}
