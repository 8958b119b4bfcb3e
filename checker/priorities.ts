// The side conditions of priorities (section 10 of the paper, as stubborn sets).
import { NONE } from '../shared/certificate.js';
import type { Tree } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import type { Context, Known } from './context.js';
import type { Action, Compiler } from './filter.js';
import { escape } from './inclusion.js';
import { reject } from './rejection.js';
import type { Entry, Table } from './table.js';
import type { Goal, Violation } from './violations.js';

/** The contents of an entry that pass `tests`, of one head each, and the machines whose moves are followed there. */
export type Leaf = { entry: Entry; tests: Action[]; active: Known };

/** Cases: leaves that together hold every content of the entry. Without a tree, everyone is active. */
export function leavesOf(context: Context, compile: Compiler, table: Table, entry: Entry): Leaf[] {
  const { known, contents } = entry;
  const stateOf = (name: string): string =>
    known.get(name) ?? reject('cases', `${show(name)} is not in the table`, known);

  function split(tree: Tree, tests: Action[]): Leaf[] {
    if (Array.isArray(tree)) {
      if (tree.length === 0) reject('cases', 'a leaf has no active machine', known);
      return [{ entry, tests, active: new Map(tree.map((name) => [name, stateOf(name)])) }];
    }
    const { test: channel, empty, head: byHead = {} } = tree;
    if (!table.kept.has(channel)) reject('cases', `the table keeps no channel ${show(channel)}`, known);
    if (tests.some((test) => test.channel === channel)) reject('cases', `${show(channel)} is tested twice`, known);
    const branches = new Map<string | null, Tree | undefined>(Object.entries(byHead)).set(null, empty);
    const heads = [null, ...context.messages(channel)];
    const missing: Action = { kind: 'test', channel, heads: heads.filter((head) => !branches.get(head)) };
    const content = escape(context, contents, compile([...tests, missing]), NONE);
    if (content) reject('cases', `the test of ${show(channel)} has no branch for this content`, known, content);
    const present = heads.filter((head) => branches.get(head));
    return present.flatMap((head) =>
      split(branches.get(head)!, context.paid([...tests, { ...missing, heads: [head] }])),
    );
  }

  return entry.tree ? split(entry.tree, []) : [{ entry, tests: [], active: known }];
}

/** Closed: no move of the other machines enables, disables or races with a move that an active one has here. */
export function checkClosed(context: Context, table: Table, { entry, tests, active }: Leaf): void {
  const filled = new Set(tests.filter(({ heads }) => heads[0] !== null).map(({ channel }) => channel));
  for (const move of [...active].flatMap(([machine, state]) => context.moves(machine, state))) {
    if (!move.on || !table.kept.has(move.on)) continue;
    const { writers, readers } = context.usage(move.on);
    const rivalsActive = context.allIn(move.send ? writers : readers, active);
    if (rivalsActive && (move.send || filled.has(move.on) || context.allIn(writers, active))) continue;
    reject('closed', 'a machine that is not active can interfere with this move', entry.known, undefined, move);
  }
}

/** Necessary: while the active machines stand still, no violation can come about. */
export function checkNecessary(context: Context, table: Table, { entry, tests, active }: Leaf, goal: Goal): void {
  const frozen = (channel: string, end: 'writers' | 'readers'): boolean =>
    context.allIn(context.usage(channel)[end], active);

  // A head that only the active machines can change does not fit the violation.
  const contradicted = (violation: Violation): boolean =>
    context.paid(tests).some(({ channel, heads: [head] }) => {
      const fits = !violation.has(channel) || context.paid(violation.get(channel)!.heads).includes(head);
      return !fits && frozen(channel, head === null ? 'writers' : 'readers');
    });

  // Only the active machines can change what the violation mentions, and by exclusion it does not hold now.
  const controlled = (violation: Violation): boolean =>
    [...context.paid(goal.machines)].every((machine) => active.has(machine) || !table.visible.has(machine)) &&
    [...context.paid(violation).keys()].every(
      (c) => !table.kept.has(c) || (frozen(c, 'writers') && frozen(c, 'readers')),
    );

  if (goal.ways(context.paid(active, 8)).every((violation) => contradicted(violation) || controlled(violation))) return;
  reject('necessary', 'a violation may be reached without a move of the active machines', entry.known);
}
