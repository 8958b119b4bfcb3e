// What would have to happen after the end of a run for it to be no refutation.
import type { Claim } from '../../../shared/claims.js';
import type { Step } from '../../../shared/documents.js';
import type { RunInProtocol } from '../../formats/labels.js';
import { finishedIn, matchesAlternative } from '../alternatives.js';
import type { StepTest } from '../shortest-run.js';

/** Nothing for a claim that forbids something, since a machine that stops only takes possibilities away. */
export function remedyFor(run: RunInProtocol, { kind, alternatives }: Claim, subject: string): StepTest | undefined {
  const { protocol } = run;
  switch (kind) {
    case 'deadlock-free':
    case 'never-stuck':
      return endOfStandstill(run);
    case 'progress': {
      const { final } = protocol.machines.get(subject)!;
      const helps = ({ machine, receive, to }: Step): boolean =>
        machine === subject && (receive !== undefined || final.has(to));
      return (moves) => moves.some(helps);
    }
    case 'eventual-reception':
      return (moves) => moves.some(({ on, receive }) => on === subject && receive !== undefined);
    case 'can-finish': {
      const finished = finishedIn(protocol);
      return (_, next) => matchesAlternative(finished, next);
    }
    case 'canAlwaysReach':
    case 'reachable':
      return (_, next) => alternatives.some((alternative) => matchesAlternative(alternative, next));
    case 'no-unspecified-reception':
    case 'no-unexpected-message':
    case 'pattern':
      return undefined;
  }
}

/**
 * Each unfinished machine changes its state, and each channel is read, though not all in one run. The test remembers what
 * it has seen, so it serves one search.
 */
function endOfStandstill({ protocol, end }: RunInProtocol): StepTest {
  const unfinished = [...protocol.machines].filter(([name, { final }]) => !final.has(end.state[name]));
  const waiting = new Set(unfinished.map(([name]) => name));
  const unread = new Set(Object.keys(end.content));
  return (moves) => {
    for (const { machine, from, to, receive, on } of moves) {
      if (from !== to) waiting.delete(machine);
      if (receive !== undefined) unread.delete(on!);
    }
    return waiting.size + unread.size === 0;
  };
}
