// Ranks over a designer's table, for the claims that a target can always be reached.
import { restrictWords } from '../sets/contents.js';
import { fromExpression } from '../sets/from-expression.js';
import { NONE } from '../sets/store.js';
import type { Invariant, Stage } from '../invariant/invariant.js';
import type { Goal } from '../semantics/goal.js';
import { descend, type Effort } from '../search/recovery/descent.js';
import type { Obstacle } from '../search/recovery/ranking-function.js';

/** A consistent table. */
export type Family = Pick<Invariant, 'projection' | 'store' | 'entries'>;

/** All claims get one effort before any gets the next, so that a false one does not take the time of the others. */
export const EFFORTS: Effort[] = [
  { states: 1000, length: 2, raises: 4 },
  { states: 8000, length: 4, raises: 12 },
  { states: 64_000, length: 6, raises: 24 },
];

/** A stage for each goal, or the first goal that has none, with a global state that stands in its way. */
export function rankAll(family: Family, goals: Goal[], effort: Effort): Stage[] | { goal: Goal; obstacle: Obstacle } {
  const stages: Stage[] = [];
  for (const goal of goals) {
    const task = descend(family, goal, effort);
    let step = task.next();
    while (!step.done) step = task.next();
    if (!('pieces' in step.value)) return { goal, obstacle: step.value };
    stages.push(step.value);
  }
  return stages;
}

/** Leaves out the contents with a message that is never sent, which has no weight. The table stays consistent. */
export function withoutUnsent({ projection, store, entries }: Family): Family {
  for (const [channel, alphabet] of projection.channels.entries()) {
    if (alphabet.sent === alphabet.messages.length) continue;
    const words = fromExpression(store, { kind: 'star', item: { kind: 'any' } }, channel, alphabet);
    entries = entries.map(({ states, set }) => ({ states, set: restrictWords(store, set, channel, words) }));
  }
  return { projection, store, entries: entries.filter(({ set }) => set !== NONE) };
}
