// What `explain` says of a table, apart from its entries.
import type { Cover, Folded, Proof, Run, Tree } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';
import type { Projection } from '../semantics/projection.js';
import { count } from '../support/count.js';

/** More hidden machines than this are counted, not named. */
const MOST_NAMED = 8;

/** A table that excludes the matches of a `reachable` claim refutes it. */
export function describePurpose({ claims }: Protocol, { covers }: Proof): string {
  const wishes = new Set(claims.filter(({ kind }) => kind === 'reachable').map(({ name }) => name));
  const sentence = (verb: string, some: Cover[]): string[] =>
    some.length > 0 ? [`${verb} ${some.map(describeCover).join('; ')}.`] : [];
  return [
    ...sentence(
      'Proves',
      covers.filter(({ claim }) => !wishes.has(claim)),
    ),
    ...sentence(
      'Refutes',
      covers.filter(({ claim }) => wishes.has(claim)),
    ),
  ].join(' ');
}

export function describeHang({ claim, part, steps }: Run): string {
  const what = describeCover({ claim, parts: part === undefined ? undefined : [part] });
  return `Refutes ${what}: this table starts where its run of length ${steps.length} ends, and has no state of the target.`;
}

export function describeSufficient(some: number, all: number, theorem: string): string {
  const entries = count(all, 'entry', 'entries');
  if (some === 0) return `None of its ${entries} need be given, by Thm ${theorem}.`;
  return `${some === 1 ? 'This' : 'These'} ${some} of its ${entries} ${some === 1 ? 'is' : 'are'} enough, by Thm ${theorem}.`;
}

export function describeFolding({ nodes, blocked = [] }: Folded, unfolded: boolean): string[] {
  const form = unfolded
    ? 'Here it is unfolded, to an entry for each composite state.'
    : 'It has too many composite states to list. S1 is the table, and each line gives a set by its first machine or channel and the set that follows. A channel that is passed over is empty.';
  const chain = `In a chain of ${count(blocked.length, 'smaller set')}, more and more machines are unable to move.`;
  return [`Folded into ${count(nodes.length, 'node')}. ${form}`, ...(blocked.length > 0 ? [chain] : [])];
}

export function describeCover({ claim, parts, when }: Cover): string {
  const scope = when ? ` while ${show(when.machine)} is in ${when.states.map(show).join(', ')}` : '';
  const named = (parts ?? []).filter((part) => part !== 'target').map(describePart);
  return `${show(claim)}${named.length > 0 ? ` for ${named.join(', ')}` : ''}${scope}`;
}

export const describePart = (part: string): string => part.replace(/ ([^]*)/, (_, name: string) => ` ${show(name)}`);

export function describeRule(projection: Projection, prioritised: boolean): string[] {
  const names = (items: { name: string }[]): string => items.map(({ name }) => show(name)).join(', ');
  const synchronous = projection.channels.filter((_, channel) => projection.synchronous[channel]);
  if (synchronous.length > 0)
    return [`Rule: regular sets (Thm 8.5). It leaves out the states with a message on ${names(synchronous)}.`];
  const hidden = projection.whole.machines.filter((_, machine) => projection.machineHere[machine] < 0);
  const lines = [
    `Rule: relations (Thm 9.4).${prioritised || hidden.length > 0 ? '' : ' It leaves out no reachable state.'}`,
  ];
  if (prioritised)
    lines.push(
      'With priorities: it leaves out the states that are reached only when a machine moves that is not active.',
    );
  if (projection.machines.length === 0)
    lines.push('With hiding of every machine: no message that is ever sent can make a violation.');
  else if (hidden.length > 0) {
    const who = hidden.length <= MOST_NAMED ? names(hidden) : `the other ${hidden.length} machines`;
    lines.push(`With hiding: it leaves out the states of ${who}, and the channels that they use.`);
  }
  return lines;
}

export function describeTree(tree: Tree): string {
  if (Array.isArray(tree)) return tree.map(show).join(', ');
  const branches = Object.entries(tree.head ?? {}).map(([head, branch]): [string, Tree] => [
    `starts with ${show(head)}`,
    branch,
  ]);
  if (tree.empty) branches.unshift(['is empty', tree.empty]);
  if (branches.length === 1) return describeTree(branches[0][1]);
  return `(${branches.map(([test, branch]) => `if ${show(tree.test)} ${test}: ${describeTree(branch)}`).join('; ')})`;
}
