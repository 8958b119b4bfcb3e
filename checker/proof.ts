// The obligations of a table with a row for each composite state (Thms 8.5 and 9.4).
import { END } from '../shared/certificate.js';
import type { Step } from '../shared/documents.js';
import type { Action, Filter } from './filter.js';
import { effectOf, partnersOf, type Way } from './moves.js';
import { checkClosed, checkNecessary, leavesOf } from './priorities.js';
import { type GlobalState, reject } from './rejection.js';
import { type End, startOf } from './run.js';
import { checkViolationsEmpty, synchronousChannels } from './synchronous.js';
import type { Entry, Leaf, Slice, Table } from './table.js';
import { type Goal, waysOf } from './violations.js';

/** A table that holds its start and is consistent. */
export interface Consistent {
  table: Table;
  leaves: Map<Entry, Leaf[]>;
  /** Returns only if no run from the start reaches the goal. */
  exclude: (goal: Goal) => void;
  /** A global state of a slice, at a leaf, that may be in the goal for all that the active machines show. */
  meet: (slice: Slice, leaf: Leaf, goal: Goal) => GlobalState | undefined;
}

export const wholeOf = (entry: Entry): Leaf => ({ entry, heads: new Map(), active: entry.known });

/** The table starts from the initial states, or from the `end` of a run. */
export function checkRows(table: Table, end?: End): Consistent {
  const { context, rows } = table;
  const synchronous = rows.synchronous?.length ? synchronousChannels(context, rows) : new Set<string>();

  /** Step: the moves, with this effect on the channels, take every content of the leaf into the table. */
  function checkStep({ entry, heads }: Leaf, moves: Step[], ...effect: [string, Action][]): void {
    const escaping = table.escape(entry, table.place(effect, heads), table.entryAt(entry.known, moves)?.set);
    if (escaping) reject('step', 'this move leads out of the table', escaping, moves[0]);
  }

  /** Checks every step that begins with this move. */
  function follow(leaf: Leaf, move: Step): void {
    const { send, receive, on } = move;
    if (!on || !table.kept.has(on)) return checkStep(leaf, [move]);
    if (receive && leaf.heads.has(on) && leaf.heads.get(on) !== receive) return;
    const { lossy, capacity } = context.channel(on);
    if (send && lossy) checkStep(leaf, [{ ...move, lost: true }]);
    if (!synchronous.has(on) && capacity !== 0) return checkStep(leaf, [move], [on, effectOf(move, capacity)]);
    if (send) for (const partner of partnersOf(context, move, leaf.entry.known)) checkStep(leaf, [move, partner]);
  }

  const compiled = new WeakMap<Way, Filter>();
  function meet(slice: Slice, { heads, active }: Leaf, goal: Goal): GlobalState | undefined {
    for (const way of waysOf(context, goal, active)) {
      if (!compiled.has(way)) compiled.set(way, table.filters.compile(table.place(way)));
      const found = table.escape(slice, heads.size > 0 ? table.place(way, heads) : compiled.get(way)!);
      if (found) return found;
    }
    return undefined;
  }

  /** Exclusion: no entry meets a violation. */
  function exclude(goal: Goal): void {
    for (const entry of leaves.keys()) {
      const violation = meet(entry, wholeOf(entry), goal);
      if (violation) reject('exclusion', 'the table allows a violation', violation);
    }
    if (synchronous.size > 0) checkViolationsEmpty(context, synchronous, goal);
    if (prioritised.length > 0) checkNecessary(table, prioritised, goal);
  }

  // Initial: the table holds its start.
  const set = end ? startOf(table, end) : END;
  const initial = (name: string): string[] => (end ? [end.known.get(name)!] : context.machine(name).initial);
  for (const known of context.combinations(rows.machines.map((name) => [name, initial(name)]))) {
    const lacking = table.escape({ known, set }, [], table.entryAt(known)?.set);
    if (lacking) reject('initial', 'the table lacks an initial state', lacking);
  }
  const split = (entry: Entry): Leaf[] => (entry.tree ? leavesOf(table, entry, entry.tree) : [wholeOf(entry)]);
  const leaves = new Map([...table.entries.values()].map((entry) => [entry, split(entry)]));
  const prioritised = [...leaves.values()].flat().filter(({ entry }) => entry.tree);
  for (const leaf of prioritised) checkClosed(table, leaf);
  for (const leaf of [...leaves.values()].flat()) {
    for (const [machine, state] of leaf.active) for (const move of context.moves(machine, state)) follow(leaf, move);
  }
  return { table, leaves, exclude, meet };
}
