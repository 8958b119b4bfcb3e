import { DEFAULT_CLAIMS, MEANINGS } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { ClaimResult } from './check.js';
import { describeRejection } from './rejection.js';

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
