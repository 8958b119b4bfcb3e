// Ranks for a table of infinite sets. It is enough that each of its global states has a short run to the target, or to a
// state that weighs less.
import { Conditions } from '../../invariant/conditions.js';
import type { Stage, Table } from '../../invariant/invariant.js';
import { Target } from '../../invariant/target.js';
import type { Goal } from '../../semantics/goal.js';
import type { Channel } from '../../semantics/system.js';
import type { Task } from '../schedule/scheduler.js';
import { Covering } from './covering.js';
import { type Obstacle, RankingFunction } from './ranking-function.js';
import { WIDENING } from '../schedule/tuning.js';

/** How hard to try. */
export interface Effort {
  /** The global states to search for one run. */
  states: number;
  /** By how many messages a channel may outgrow its shortest content before the runs are taken to need no bound. */
  length: number;
  /** How often a weight may be raised. */
  raises: number;
}

/**
 * Sets that count up to a large capacity are large, and ranks seldom need them. A step that has room in a short buffer has
 * it in a long one, so short ones are tried first.
 */
export function* descend(table: Table, goal: Goal, effort: Effort): Task<Stage | Obstacle> {
  const isLarge = ({ capacity }: Channel): boolean => capacity > WIDENING.smallCapacity && capacity < Infinity;
  const { projection } = table;
  if (projection.channels.some(isLarge)) {
    const channels = projection.channels.map((each) => (isLarge(each) ? { ...each, capacity: effort.length } : each));
    const result = yield* weighAndDescend({ ...table, projection: { ...projection, channels } }, goal, effort);
    if ('pieces' in result) return result;
  }
  return yield* weighAndDescend(table, goal, effort);
}

/** Raises weights for as long as that removes the obstacles. */
function* weighAndDescend(table: Table, goal: Goal, effort: Effort): Task<Stage | Obstacle> {
  const target = new Target(goal, new Conditions(table.projection, table.store));
  const ranking = new RankingFunction(table, effort.states);
  let entries = table.entries;
  let first: Obstacle | undefined;
  for (let raises = 0; ; raises++) {
    const result = yield* new Covering({ ...table, entries }, target, ranking, effort.length).cover();
    if ('pieces' in result) return result;
    first ??= result;
    if (raises === effort.raises || !(yield* ranking.raiseFor(result))) return first;
    // What failed once is likely to fail again, and should do so early.
    entries = entries.toSorted((a, b) => Number(b.states === result.states) - Number(a.states === result.states));
  }
}
