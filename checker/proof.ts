// The obligations of a table with a row for each composite state (Thms 8.5 and 9.4).
import type { Rows, Step } from '../shared/documents.js';
import type { Context } from './context.js';
import type { Action, Filter } from './filter.js';
import { effectOf, partnersOf, type Way } from './moves.js';
import { atHeads, checkNecessary, leavesOf } from './priorities.js';
import { type GlobalState, reject } from './rejection.js';
import { checkViolationsEmpty, synchronousChannels } from './synchronous.js';
import { type Entry, type Leaf, type Letter, type Slice, Table } from './table.js';
import { type Goal, waysOf } from './violations.js';

/** A table that holds its start and is consistent. `exclude` returns only if no run from the start reaches the goal. */
export type Consistent = { table: Table; exclude: (goal: Goal) => void; meet: Meet };

/** Checks a table that starts from the initial states, or from the `end` of a run. */
export type CheckTable = (rows: Rows, end?: GlobalState) => Consistent;

/** Finds a global state of a slice, at a leaf, that may be in the goal for all that the active machines show. */
type Meet = (slice: Slice, goal: Goal, leaf?: Leaf) => GlobalState | undefined;

export function checkRows(context: Context, rows: Rows, end?: GlobalState): Consistent {
  const table = new Table(context, rows);
  const synchronous = rows.synchronous?.length ? synchronousChannels(context, rows) : undefined;
  const prioritised = [...table.entries.values()].filter(({ tree }) => tree);

  /** Step: every step that begins with this move takes every content of the leaf into the table. */
  function checkSteps(entry: Entry, { heads }: Leaf, move: Step): void {
    function follow(moves: Step[], ...effect: [string, Action][]): void {
      const actions = heads ? atHeads(table, heads, effect) : table.place(effect);
      const escaping = table.escape(entry, actions, table.entryAt(entry.known, moves)?.set);
      if (escaping) reject('step', 'this move leads out of the table', escaping, moves[0]);
    }
    const { send, receive, on } = move;
    if (!on || !table.kept.has(on)) return follow([move]);
    if (receive && heads?.has(on) && heads.get(on) !== receive) return;
    const { lossy, capacity } = context.channel(on);
    if (send && lossy) follow([{ ...move, lost: true }]);
    if (!synchronous?.has(on) && capacity !== 0) return follow([move], [on, effectOf(move, capacity)]);
    if (send) for (const partner of partnersOf(context, move, entry.known)) follow([move, partner]);
  }

  const compiled = new WeakMap<Way, Filter>();
  const meet: Meet = (slice, goal, { heads, active } = { active: slice.known }) => {
    for (const way of waysOf(context, goal, active)) {
      if (!compiled.has(way)) compiled.set(way, table.filters.compile(table.place(way)));
      const found = table.escape(slice, heads ? atHeads(table, heads, way) : compiled.get(way)!);
      if (found) return found;
    }
  };

  /** Exclusion: no entry meets a violation. */
  function exclude(goal: Goal): void {
    for (const entry of context.each(table.entries.values())) {
      const violation = meet(entry, goal);
      if (violation) reject('exclusion', 'the table allows a violation', violation);
    }
    if (synchronous) checkViolationsEmpty(context, synchronous, goal);
    if (prioritised.length > 0) checkNecessary(table, prioritised, goal);
  }

  checkInitial(table, end);
  for (const entry of prioritised) entry.leaves = leavesOf(table, entry, entry.tree!);
  for (const entry of table.entries.values()) {
    for (const leaf of entry.leaves) for (const move of context.movesOf(leaf.active)) checkSteps(entry, leaf, move);
  }
  return { table, exclude, meet };
}

/** Initial: the table holds its start. The states of machines that are not in its rows are among the `letters`. */
export function checkInitial(table: Table, end?: GlobalState, letters?: Letter[]): void {
  const [{ context, rows }, set] = [table, table.setOf(end?.content, letters)];
  for (const known of context.combinations(rows.machines, (name) => context.starts(name, end?.state))) {
    const lacking = table.escape({ known, set }, [], table.entryAt(known)?.set);
    if (lacking) reject('initial', 'the table lacks an initial state', lacking);
  }
}
