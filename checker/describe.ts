// Verdicts in words. Every name from a file is escaped, so that none can pose as a verdict.
import { DEFAULT_CLAIMS, MEANINGS, type Step } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { ClaimResult } from './check.js';
import type { Content, Rejection } from './core/rejection.js';

/** What a verdict says. */
export function meaningOf(result: ClaimResult): string {
  switch (result.verdict) {
    case 'proved':
      if (result.trace) return `a run of length ${result.trace.length} reaches it`;
      return MEANINGS.get(result.kind ?? result.name) ?? 'no reachable state violates it';
    case 'refuted': {
      if (result.kind === 'reachable') return 'no run reaches it';
      const outcome = result.part ? 'leads to a hang that nothing can end' : 'violates it';
      return `a run of length ${result.trace.length} ${outcome}`;
    }
    case 'unknown':
      return 'the certificate has nothing for this claim';
    case 'rejected':
      return `obligation "${result.rejection.obligation}" fails: ${result.rejection.reason}`;
  }
}

/** One line that starts with the verdict, and then the details of a rejection, indented. */
export function describeResult(result: ClaimResult): string[] {
  const line = `${result.verdict.padEnd(8)} ${show(result.name)}: ${meaningOf(result)}`;
  return result.verdict === 'rejected' ? [line, ...describeRejection(result.rejection)] : [line];
}

/**
 * Names the default claims that these results leave out, so that nobody takes them to mean more.
 */
export function describeUnexamined(results: readonly ClaimResult[]): string[] {
  const left = DEFAULT_CLAIMS.filter((claim) => !results.some(({ kind }) => kind === claim));
  return left.length > 0 ? [`note: not examined: ${left.join(', ')} (--all adds them)`] : [];
}

function describeRejection({ state, move, content }: Rejection): string[] {
  const lines: string[] = [];
  if (state) lines.push(`  state:    ${describeState(state)}`);
  if (move) lines.push(`  move:     ${describeStep(move)}`);
  if (content) lines.push(`  channels: ${describeContent(content)}`);
  return lines;
}

export function describeState(state: Record<string, string>): string {
  const parts = Object.entries(state).map(([machine, name]) => `${show(machine)}=${show(name)}`);
  return parts.join(', ');
}

export function describeStep(step: Step): string {
  const { machine, from, lost, to } = step;
  const action = describeAction(step) + (lost ? ' (lost)' : '');
  return `${show(machine)} ${action}, from ${show(from)} to ${show(to)}`;
}

function describeAction({ send, receive = '', on }: Step): string {
  if (!on) return 'moves';
  return send ? `sends ${show(send)} on ${show(on)}` : `receives ${show(receive)} on ${show(on)}`;
}

export function describeContent(content: Content): string {
  const words = Object.entries(content).map(
    ([channel, word]) => `${show(channel)}=[${word.map(show).join(' ')}]`,
  );
  return words.join(', ') || 'all empty';
}
