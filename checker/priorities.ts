// The side conditions of priorities (section 10 of the paper, as stubborn sets).
import type { Step, Tree } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import { AllBut } from './all-but.js';
import type { Head, Known } from './context.js';
import type { Action, Placed } from './filter.js';
import { headsOf } from './heads.js';
import type { Way } from './moves.js';
import { reject } from './rejection.js';
import type { Entry, Leaf, Table } from './table.js';
import { type Goal, waysOf } from './violations.js';

/** These actions, on only the contents that have these heads. */
export function atHeads(table: Table, heads: Map<string, Head>, actions: Iterable<[string, Action]> = []): Placed[] {
  const narrowed = new Map(actions);
  for (const [channel, head] of heads) {
    const action = narrowed.get(channel);
    narrowed.set(channel, { ...action, heads: new Set(action?.heads?.has(head) === false ? [] : [head]) });
  }
  return table.place(narrowed);
}

/** Cases: closed leaves that together hold every content of the entry that has these heads. */
export function leavesOf(table: Table, entry: Entry, tree: Tree, heads = new Map<string, Head>()): Leaf[] {
  const { known } = entry;
  if (Array.isArray(tree)) {
    if (tree.length === 0) reject('cases', 'a leaf has no active machine', known);
    const inTable = (name: string): string => known.get(name) ?? reject('cases', `${show(name)} is not visible`, known);
    return [closed(table, entry, heads, new Map(tree.map((name) => [name, inTable(name)])))];
  }
  const { test: channel, empty, head: byHead = {} } = tree;
  if (!table.kept.has(channel)) reject('cases', `the table keeps no channel ${show(channel)}`, known);
  if (heads.has(channel)) reject('cases', `${show(channel)} is tested twice`, known);
  const branches = new Map<Head, Tree | undefined>(Object.entries(byHead)).set(null, empty);
  const all = new AllBut(table.context, channel);
  const sorted = table.context.each(branches.keys()).filter((head) => all.has(head) && branches.get(head));
  const missing = { heads: new AllBut(table.context, channel, sorted) };
  const unsorted = table.escape(entry, atHeads(table, heads, [[channel, missing]]));
  if (unsorted) reject('cases', `the test of ${show(channel)} has no branch for this content`, unsorted);
  return sorted.flatMap((head) => leavesOf(table, entry, branches.get(head)!, new Map(heads).set(channel, head)));
}

/** Closed: no move of the other machines enables, disables or races with a move that an active one has here. */
function closed({ context, kept }: Table, entry: Entry, heads: Map<string, Head>, active: Known): Leaf {
  function undisturbed({ send, on }: Step): boolean {
    if (!on || !kept.has(on)) return true;
    const { writers, readers, capacity } = context.channel(on);
    const [rivals, others] = send ? [writers, readers] : [readers, writers];
    const hasRoom = capacity === undefined || (capacity > 0 && heads.get(on) === null);
    const hasMessage = typeof heads.get(on) === 'string';
    return context.allIn(rivals, active) && ((send ? hasRoom : hasMessage) || context.allIn(others, active));
  }
  const move = context.movesOf(active).find((move) => !undisturbed(move));
  if (move) reject('closed', 'a machine that is not active can interfere with this move', entry.known, move);
  return { heads, active };
}

/** Necessary: while the active machines stand still, no violation can come about. */
export function checkNecessary({ context, kept, visible }: Table, entries: Entry[], goal: Goal): void {
  const own = new Set(goal.flatMap(({ states, watches }) => context.each([...(states?.keys() ?? []), ...watches])));
  function isNecessary({ heads = new Map(), active }: Leaf): boolean {
    // A head that only the active machines can change does not fit the way.
    const isFixed = (channel: string, head: Head): boolean =>
      context.allIn(context.channel(channel)[head === null ? 'writers' : 'readers'], active);
    const excludes = (test: Action | undefined, head: Head): boolean => !!test && !headsOf(context, test).has(head);
    const contradicted = (way: Way): boolean =>
      context.some(heads, ([channel, head]) => excludes(way.get(channel), head) && isFixed(channel, head));

    // Only the active machines can change what the way mentions, and by exclusion it does not hold now.
    const controlled = (way: Way): boolean =>
      context.every(own, (machine) => active.has(machine) || !visible.has(machine)) &&
      context.every(way.keys(), (channel) => !kept.has(channel) || context.allIn(context.users(channel), active));

    return waysOf(context, goal, active).every((way) => contradicted(way) || controlled(way));
  }
  const entry = entries.find(({ leaves }) => !leaves.every(isNecessary));
  if (entry) reject('necessary', 'a violation may be reached without a move of the active machines', entry.known);
}
