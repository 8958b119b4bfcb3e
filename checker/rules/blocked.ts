// That no machine can move is a conjunction over the machines. In a folded table, a chain of sets
// takes it a few machines at a time.
import { NONE } from '../../shared/certificate.js';
import type { Folded } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Known } from '../core/context.js';
import type { Filter } from '../core/filter.js';
import { blockingWays, type Way } from '../core/moves.js';
import { reject } from '../core/rejection.js';
import type { Slice, Table } from '../core/table.js';
import { positionOfMachine, waysOnWords } from './folded-ways.js';

/**
 * Blocked: the set of each link holds each global state of the set before it in which the link's
 * machines are all idle. Gives the last set, which so has each one in which no machine can move.
 */
export function checkBlocked(table: Table, whole: Slice, { blocked = [] }: Folded): Slice {
  let before = whole;
  for (const [machines, name] of blocked) {
    const set = name === null ? NONE : table.node(name);
    let allIdle = table.filters.done;
    for (const machine of machines.toReversed()) allIdle = idleAndThen(table, machine, allIdle);

    const lacking = table.findEscape(before, allIdle, set);
    if (lacking) {
      reject('blocked', 'the next set lacks a state in which these machines are blocked', lacking);
    }
    before = { known: whole.known, set };
  }
  return before;
}

/**
 * Passes the words in which a machine meets the blocking way of its moves, and that pass `next`.
 */
function idleAndThen(table: Table, machine: string, next: Filter): Filter {
  const { context, filters } = table;
  if (!table.visible.has(machine)) reject('blocked', `${show(machine)} is not visible`);

  const ways = (own: Known): Way[] => blockingWays(context, context.movesOf(own), new Map());
  const idleWays = waysOnWords(table, { dependsOn: [machine], ways });
  // One pass over a word can test the machines only if their spans follow one another.
  if (idleWays.flat().some(({ position }) => position >= next.position)) {
    reject('blocked', `${show(machine)} overlaps the next`);
  }

  const forks = idleWays.map((way) => filters.compile(way, next));
  let first = positionOfMachine(table, machine);
  for (const { position } of forks) first = Math.min(first, position);
  return filters.create(first, () => ({ forks }));
}
