// What can be read off the machines and the graph without running the protocol (sections 3, 6 and 7 of the paper).
import { components } from '../support/components.js';
import { type Machine, type Move, RECEIVE, SEND, type System } from '../semantics/system.js';

export type Shape = 'ring' | 'tree' | 'other';

/** A tree has no cycle even with the directions ignored; it may be in several pieces. */
export function shapeOf({ machines, channels }: System): Shape {
  if (channels.some(({ writers, readers }) => writers.length > 1 || readers.length > 1)) return 'other';
  const edges = channels
    .filter(({ writers, readers }) => writers.length + readers.length === 2)
    .map(({ writers, readers }) => [writers[0], readers[0]]);
  const successors = machines.map((): number[] => []);
  for (const [from, to] of edges) successors[from].push(to);
  if (successors.every(({ length }) => length === 1) && components(successors).length === 1) return 'ring';
  const undirected = successors.map((list) => list.slice());
  for (const [from, to] of edges) undirected[to].push(from);
  return edges.length === machines.length - components(undirected).length ? 'tree' : 'other';
}

const DECIDABLE: Record<Shape, string> = {
  ring: 'stable states and deadlock are undecidable on rings in general (Thm 7.2), but decidable if one channel is bounded (section 5) or the channels are rational (Cor. 8.7)',
  tree: 'stable states and deadlock are decidable on trees (section 7)',
  other:
    'stable states and deadlock are undecidable once the graph has an undirected cycle (Thm 7.2), but decidable if the channels are recognizable (Cor. 9.6)',
};

/** What is known to be decidable for a protocol of this shape. */
export function decidableFor({ channels }: System, shape: Shape): string {
  const finite = channels.length > 0 && channels.every(({ capacity }) => capacity < Infinity);
  return finite ? 'every question is decidable, since all channels have a capacity' : DECIDABLE[shape];
}

const labelOf = ({ kind, channel, message }: Move): string => `${kind} ${channel} ${message}`;

/** Why a machine is not an SR-machine (section 3). It is one if there is no reason. */
export function notSr({ moves, initial }: Machine): string[] {
  const pure = (list: Move[]): boolean =>
    list.every(({ kind }) => kind === SEND) || list.every(({ kind }) => kind === RECEIVE);
  const branches = (list: Move[]): boolean => {
    const targets = new Map(list.map((move) => [labelOf(move), move.to]));
    return list.some((move) => targets.get(labelOf(move)) !== move.to);
  };
  const reasons: string[] = [];
  if (!moves.every(pure)) reasons.push('a state is neither a send state nor a receive state');
  if (components(moves.map((list) => list.map(({ to }) => to))).length > 1)
    reasons.push('it is not strongly connected');
  if (initial.length > 1 || moves.some(branches)) reasons.push('it is not deterministic');
  return reasons;
}

/** The states of a cycle made only of moves of one kind, if there is one. */
export function cycleOf({ moves, states }: Machine, kind: Move['kind']): string[] | null {
  const successors = moves.map((list) => list.filter((move) => move.kind === kind).map(({ to }) => to));
  const component = components(successors).find(
    (members) => members.length > 1 || successors[members[0]].includes(members[0]),
  );
  if (!component) return null;
  const members = new Set(component);
  const walk = new Set<number>();
  let state = component[0];
  // In a component with a cycle, every member has a successor among the members.
  for (; !walk.has(state); [state] = successors[state].filter((next) => members.has(next))) walk.add(state);
  return [...walk].slice([...walk].indexOf(state)).map((member) => states[member]);
}

/** Whether the protocol is a pair of SR-machines with one reliable, unbounded channel each way. */
export function isSrPair(system: System): boolean {
  const { machines, channels } = system;
  const reliable = channels.length === 2 && channels.every(({ lossy, capacity }) => !lossy && capacity === Infinity);
  return (
    machines.length === 2 &&
    reliable &&
    shapeOf(system) === 'ring' &&
    machines.every((machine) => notSr(machine).length === 0)
  );
}
