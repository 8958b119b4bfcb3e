import type { Step } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { ClaimResult } from './check.js';
import type { Content } from './inclusion.js';

const MEANINGS = new Map([
  ['deadlock-free', 'the machines never all wait, unfinished, on empty channels'],
  ['never-stuck', 'some machine can always move, until all have finished'],
  ['no-unspecified-reception', 'no waiting machine faces only messages that it cannot take'],
]);

/** What a verdict says, in words. */
export function meaningOf(result: ClaimResult): string {
  switch (result.verdict) {
    case 'proved':
      return MEANINGS.get(result.name) ?? 'no reachable state violates it';
    case 'refuted':
      return `a run of length ${result.trace.length} violates it`;
    case 'unknown':
      return 'the certificate has nothing for this claim';
    case 'rejected':
      return `obligation "${result.rejection.obligation}" fails: ${result.rejection.reason}`;
  }
}

/** One line that starts with the verdict, then indented details of a rejection. Names are always escaped. */
export function describeResult(result: ClaimResult): string[] {
  const lines = [`${result.verdict.padEnd(8)} ${show(result.name)}: ${meaningOf(result)}`];
  if (result.verdict !== 'rejected') return lines;
  const { state, move, content } = result.rejection;
  if (state) lines.push(`  state:    ${describeState(state)}`);
  if (move) lines.push(`  move:     ${describeStep(move)}`);
  if (content) lines.push(`  channels: ${describeContent(content)}`);
  return lines;
}

export function describeState(state: Record<string, string>): string {
  const parts = Object.entries(state).map(([machine, name]) => `${show(machine)}=${show(name)}`);
  return parts.join(', ');
}

export function describeStep({ machine, from, send, receive, on, lost, to }: Step): string {
  const action = on ? `${send ? 'sends' : 'receives'} ${show(send ?? receive ?? '')} on ${show(on)}` : 'moves';
  return `${show(machine)} ${action}${lost ? ' (lost)' : ''}, from ${show(from)} to ${show(to)}`;
}

export function describeContent(content: Content): string {
  const words = Object.entries(content).map(([channel, word]) => `${show(channel)}=[${word.map(show).join(' ')}]`);
  return words.join(', ') || 'all empty';
}
