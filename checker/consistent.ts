// Puts the obligations of one table together, in the order in which they are checked.
import type { Rows } from '../shared/documents.js';
import type { Context } from './core/context.js';
import type { Goal } from './core/goals.js';
import { checkStep, PlainTable } from './core/plain-table.js';
import type { GlobalState } from './core/rejection.js';
import { checkExclusion, checkInitial, type Table } from './core/table.js';
import { checkFolded, checkFoldedStep } from './rules/folded.js';
import { checkCases, checkNecessary } from './rules/priorities.js';
import { checkSynchronous, checkSynchronousGoal } from './rules/synchronous.js';

/** A table that holds its start, and that no followed step leaves. */
export interface Consistent {
  table: Table;
  /** The channels on which a send and its receive were taken as one step. */
  synchronous: Set<string>;
}

/** Checks all that does not depend on a claim. By default the start is the initial states. */
export function checkConsistent(context: Context, rows: Rows, start?: GlobalState): Consistent {
  const synchronous = new Set(rows.synchronous);
  if (rows.folded) {
    const table = checkFolded(context, rows, rows.folded);
    checkInitial(table, start);
    checkFoldedStep(table);
    return { table, synchronous };
  }

  const table = new PlainTable(context, rows);
  if (synchronous.size > 0) checkSynchronous(context, rows, synchronous);
  checkInitial(table, start);
  // This also checks `closed`, and gives the leaves whose moves `checkStep` follows.
  for (const entry of table.entries) {
    if (entry.tree) entry.leaves = checkCases(table, entry, entry.tree);
  }
  checkStep(table, synchronous);
  return { table, synchronous };
}

/** Returns only if no run from the table's start reaches the goal. */
export function checkUnreachable({ table, synchronous }: Consistent, goal: Goal): void {
  // In a folded table, this also checks `blocked` if the goal needs it.
  checkExclusion(table, goal);
  if (synchronous.size > 0) checkSynchronousGoal(table.context, synchronous, goal);
  const withPriorities = table.entries.filter(({ tree }) => tree);
  if (withPriorities.length > 0) checkNecessary(table, withPriorities, goal);
}
