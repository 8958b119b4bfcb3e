// A brief search from the end of a run. It may miss a goal, but every run that it finds is a real one.
import type { Step } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';
import type { RunInProtocol } from '../formats/labels.js';
import { after, isLoss, keyOf, type Snapshot, snapshotOf, type Transition, transitions } from './snapshot.js';

/** Whether a search ends with these moves, which lead to `next`. */
export type Goal = (moves: Step[], next: Snapshot) => boolean;

type Visit = { snapshot: Snapshot; entry?: { from: Visit; by: Transition } };

/** The characters that the global states of one search may take in all. */
const MOST_SEARCHED = 2_000_000;

/** The fewest transitions that lead to a goal. `apply` gives the global state after one. */
export function shortestRun(
  protocol: Protocol,
  start: Snapshot,
  isGoal: Goal,
  apply = after,
): Transition[] | undefined {
  const visits: Visit[] = [{ snapshot: start }];
  const seen = new Set([keyOf(start)]);
  let room = MOST_SEARCHED;
  for (const from of visits) {
    for (const by of transitions(protocol, from.snapshot)) {
      if (floods(from.snapshot, by)) continue;
      const visit = { snapshot: apply(from.snapshot, by), entry: { from, by } };
      if (isGoal(by.moves, visit.snapshot)) return pathTo(visit);
      const key = keyOf(visit.snapshot);
      room -= key.length;
      if (room < 0) return undefined;
      if (!seen.has(key)) visits.push(visit);
      seen.add(key);
    }
  }
  return undefined;
}

/** A heartbeat or a retry would fill the search with ever longer channels, so it waits until its last copy is gone. */
function floods({ words }: Snapshot, { moves: [{ from, to, send, on }], word }: Transition): boolean {
  return send !== undefined && word !== undefined && from === to && (words.get(on!) ?? []).includes(send);
}

function pathTo(last: Visit): Transition[] {
  const path: Transition[] = [];
  for (let { entry } = last; entry; entry = entry.from.entry) path.push(entry.by);
  return path.reverse();
}

/** A run with some more transitions. */
export function extended(run: RunInProtocol, further: Transition[]): RunInProtocol {
  const steps = further.flatMap((next) => (isLoss(next) ? [{ ...next.moves[0], lost: true as const }] : next.moves));
  const { states, words } = further.reduce(after, snapshotOf(run.end));
  const end = { state: Object.fromEntries(states), content: Object.fromEntries(words) };
  return { ...run, trace: [...run.trace, ...steps], end };
}
