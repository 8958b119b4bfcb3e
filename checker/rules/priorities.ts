// Priorities (section 10 of the paper, as stubborn sets). A decision tree splits an entry by the
// heads of channels, and at each leaf only the moves of its active machines are followed.
import type { Step, Tree } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Context, Known } from '../core/context.js';
import { type Goal, waysOf } from '../core/goals.js';
import { AllBut, type Head } from '../core/heads.js';
import type { Way } from '../core/moves.js';
import { reject } from '../core/rejection.js';
import type { Entry, Leaf, Table } from '../core/table.js';
import { allowedHeads } from './allowed-heads.js';

/**
 * Cases: each content of the entry has a leaf. Gives the leaves, which have all passed `closed`.
 * `heads` are what the tests on the path to this part of the tree have found.
 */
export function checkCases(
  table: Table,
  entry: Entry,
  tree: Tree,
  heads = new Map<string, Head>(),
): Leaf[] {
  const { context, kept } = table;
  if (Array.isArray(tree)) {
    const leaf = { heads, active: activeMachines(entry, tree) };
    checkClosed(table, entry, leaf);
    return [leaf];
  }

  const channel = tree.test;
  if (!kept.has(channel))
    reject('cases', `the table keeps no channel ${show(channel)}`, entry.known);
  if (heads.has(channel)) reject('cases', `${show(channel)} is tested twice`, entry.known);

  const listed: [Head, Tree][] = Object.entries(tree.head ?? {});
  if (tree.empty) listed.push([null, tree.empty]);
  const possible = new AllBut(context, channel);
  const branches = new Map(context.each(listed).filter(([head]) => possible.has(head)));

  const withoutBranch = { heads: new AllBut(context, channel, branches.keys()) };
  const missed = table.findPassing(entry, table.placeAt({ heads }, [[channel, withoutBranch]]));
  if (missed) {
    reject('cases', `the test of ${show(channel)} has no branch for this content`, missed);
  }
  return [...branches].flatMap(([head, branch]) =>
    checkCases(table, entry, branch, new Map([...heads, [channel, head]])),
  );
}

/** A leaf names at least one machine, and only visible ones. Gives their states. */
function activeMachines({ known }: Entry, machines: string[]): Known {
  if (machines.length === 0) reject('cases', 'a leaf has no active machine', known);
  const active: Known = new Map();
  for (const machine of machines) {
    if (!known.has(machine)) reject('cases', `${show(machine)} is not visible`, known);
    active.set(machine, known.get(machine)!);
  }
  return active;
}

/** Closed: no other machine can enable, disable or race with a move that an active one has here. */
function checkClosed({ context, kept }: Table, entry: Entry, leaf: Leaf): void {
  for (const move of context.movesOf(leaf.active)) {
    if (!move.on || !kept.has(move.on)) continue;
    if (!isUndisturbed(context, move, leaf)) {
      const reason = 'a machine that is not active can interfere with this move';
      reject('closed', reason, entry.known, move);
    }
  }
}

function isUndisturbed(context: Context, { send, on }: Step, { heads, active }: Leaf): boolean {
  const { writers, readers, capacity } = context.channel(on!);
  const head = heads?.get(on!);
  if (send) {
    const hasRoom = capacity === undefined || (capacity > 0 && head === null);
    return context.allIn(writers, active) && (hasRoom || context.allIn(readers, active));
  }
  const hasMessage = typeof head === 'string';
  return context.allIn(readers, active) && (hasMessage || context.allIn(writers, active));
}

/** Necessary: while the active machines of a leaf stand still, no run comes to the goal. */
export function checkNecessary(table: Table, entries: Entry[], goal: Goal): void {
  const { context } = table;
  const ownMachines = new Set(
    goal.flatMap(({ states, dependsOn }) =>
      context.each([...(states?.keys() ?? []), ...dependsOn]),
    ),
  );
  for (const { known, leaves } of entries) {
    for (const leaf of leaves) {
      for (const way of waysOf(context, goal, leaf.active)) {
        if (isContradicted(context, way, leaf)) continue;
        if (isControlled(table, way, leaf, ownMachines)) continue;
        const reason = 'a violation may be reached without a move of the active machines';
        reject('necessary', reason, known);
      }
    }
  }
}

/** The leaf has found a head that does not fit the way, and only active machines can change it. */
function isContradicted(context: Context, way: Way, { heads, active }: Leaf): boolean {
  return context.some(heads ?? [], ([channel, head]) => {
    const condition = way.get(channel);
    if (!condition || allowedHeads(context, condition).has(head)) return false;
    const { writers, readers } = context.channel(channel);
    return context.allIn(head === null ? writers : readers, active);
  });
}

/** Only active machines can change what the way looks at. By `exclusion` it is not met now. */
function isControlled(table: Table, way: Way, { active }: Leaf, ownMachines: Set<string>): boolean {
  const { context, visible, kept } = table;
  const isActiveOrHidden = (machine: string): boolean =>
    active.has(machine) || !visible.has(machine);
  const isControlledOrForgotten = (channel: string): boolean =>
    !kept.has(channel) || context.allIn(context.users(channel), active);
  return (
    context.every(ownMachines, isActiveOrHidden) &&
    context.every(way.keys(), isControlledOrForgotten)
  );
}
