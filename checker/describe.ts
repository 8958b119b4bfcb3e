import { DEFAULT_CLAIMS } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { ClaimResult } from './check.js';
import { describeRejection } from './rejection.js';

const MEANINGS = new Map([
  ['deadlock-free', 'the machines never all wait, unfinished, on empty channels'],
  ['never-stuck', 'some machine can always move, until all have finished'],
  ['no-unspecified-reception', 'no waiting machine faces only messages that it cannot take'],
  ['no-unexpected-message', 'no machine that listens to a channel finds a message there that it cannot take'],
  ['progress', 'each machine can always go on to receive or to finish (it can, not it will)'],
  ['eventual-reception', 'each message at the head of a channel can always be received (it can, not it will)'],
  ['can-finish', 'all machines can always finish, with empty channels (they can, not they will)'],
  ['canAlwaysReach', 'a matching state can always be reached (it can, not it will)'],
]);

/** What a verdict says, in words. */
export function meaningOf(result: ClaimResult): string {
  switch (result.verdict) {
    case 'proved':
      if (result.trace) return `a run of length ${result.trace.length} reaches it`;
      return MEANINGS.get(result.kind ?? result.name) ?? 'no reachable state violates it';
    case 'refuted':
      if (result.kind === 'reachable') return 'no run reaches it';
      return `a run of length ${result.trace.length} ${result.part ? 'leads to a hang that nothing can end' : 'violates it'}`;
    case 'unknown':
      return 'the certificate has nothing for this claim';
    case 'rejected':
      return `obligation "${result.rejection.obligation}" fails: ${result.rejection.reason}`;
  }
}

/** One line that starts with the verdict, then indented details of a rejection. Names are always escaped. */
export function describeResult(result: ClaimResult): string[] {
  const line = `${result.verdict.padEnd(8)} ${show(result.name)}: ${meaningOf(result)}`;
  return result.verdict === 'rejected' ? [line, ...describeRejection(result.rejection)] : [line];
}

/** Says which of the six default claims these results leave out, so that nobody takes them to mean more. */
export function describeUnexamined(results: readonly ClaimResult[]): string[] {
  const left = DEFAULT_CLAIMS.filter((claim) => !results.some(({ kind }) => kind === claim));
  return left.length > 0 ? [`note: not examined: ${left.join(', ')} (--all adds them)`] : [];
}
