// The obligations `cases`, `closed` and `necessary`.
import { own, type Tree } from './documents.ts';
import { demand } from './faults.ts';
import type { Goal } from './goals.ts';
import { channelAt, isSend, movesAt, type Move } from './protocol.ts';
import { isKept, meetsNone, only, type Entry, type Table, type View } from './table.ts';
import { anyHead, type Head, type Way } from './ways.ts';

export interface Leaf {
  /** One head for each tested channel. */
  path: Way;
  active: string[];
}

const found = (path: Way, channel: string): Head | undefined =>
  path.find((test) => test.channel === channel)?.heads?.[0];

export function leavesOf(table: Table, entry: Entry): Leaf[] {
  function below(tree: Tree, path: Way): Leaf[] {
    if (Array.isArray(tree)) {
      demand(tree.length > 0 && tree.every((machine) => table.visible.includes(machine)), 'cases: a bad leaf');
      return [{ path, active: tree }];
    }
    const channel = table.protocol.channels.get(tree.test);
    demand(channel && isKept(table, channel) && found(path, tree.test) === undefined, 'cases: a bad test');
    return anyHead(channel).flatMap((head) => {
      const branch = head === null ? tree.empty : own(tree.head, head);
      const longer = [...path, { channel: tree.test, heads: [head] }];
      demand(branch || meetsNone(table, entry.contents, [longer]), 'cases: a missing branch');
      return branch ? below(branch, longer) : [];
    });
  }
  return entry.tree ? below(entry.tree, []) : [{ path: [], active: table.visible }];
}

/** The machines that must be active where this move's machine is. */
export function needs(view: View, path: Way, move: Move): string[] {
  const channel = channelAt(view.protocol, move);
  if (!channel || !isKept(view, channel)) return [];
  const head = found(path, channel.name);
  if (!isSend(move)) return typeof head === 'string' ? channel.readers : channel.users;
  const hasRoom = channel.capacity === undefined || (channel.capacity > 0 && head === null);
  return hasRoom ? channel.writers : channel.users;
}

function treeLeaves(table: Table): [Entry, Leaf][] {
  return table.entries.flatMap((entry) =>
    entry?.tree ? leavesOf(table, entry).map((leaf): [Entry, Leaf] => [entry, leaf]) : [],
  );
}

export function checkClosed(table: Table): void {
  for (const [{ known }, { path, active }] of treeLeaves(table)) {
    const moves = active.flatMap((machine) => movesAt(table.protocol, machine, known.get(machine)));
    const needed = moves.flatMap((move) => needs(table, path, move));
    demand(
      needed.every((machine) => active.includes(machine)),
      'closed: a machine is missing',
    );
  }
}

export function checkNecessary(table: Table, goal: Goal): void {
  for (const [{ known }, { path, active }] of treeLeaves(table)) {
    const allActive = (machines: string[]): boolean => machines.every((machine) => active.includes(machine));
    const contradicted = (way: Way): boolean =>
      way.some(({ channel, heads }) => {
        const head = found(path, channel);
        const { writers, readers } = table.protocol.channels.get(channel)!;
        return head !== undefined && heads?.includes(head) === false && allActive(head === null ? writers : readers);
      });
    const controlled = (way: Way): boolean => {
      const kept = way.map(({ channel }) => table.protocol.channels.get(channel)!).filter((one) => isKept(table, one));
      return (
        allActive(goal.own.filter((machine) => table.visible.includes(machine))) &&
        kept.every(({ users }) => allActive(users))
      );
    };
    const ways = goal.ways(only(known, active));
    demand(
      ways.every((way) => contradicted(way) || controlled(way)),
      'necessary: a way is open',
    );
  }
}
