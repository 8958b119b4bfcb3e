// The details of a rejection or a run, in words.
import type { Step } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { Content } from './rejection.js';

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
