// Ranks for a finite graph: every state goes to a root in a bottom component, and from there a tour visits each target.
import { singleton } from '../../sets/contents.js';
import type { Store } from '../../sets/store.js';
import type { Entry, Piece, Stage } from '../../invariant/invariant.js';
import type { Violations } from '../../invariant/violations.js';
import type { MachineId } from '../../semantics/system.js';
import { BYTES, WORK } from '../../support/costs.js';
import type { Task } from '../schedule/scheduler.js';
import type { Graph } from './graph.js';

/** Whether the loaded state is in a target, and stays in it while the active machines stand still. */
export function isStable(graph: Graph, violations: Violations, active: Set<MachineId>): boolean {
  return (
    violations.target!.holders(graph.space.head, true).every((machine) => active.has(machine)) && graph.isIn(violations)
  );
}

/** Each bottom component must have a stable state for each target. */
export function* toursOf(graph: Graph, bottoms: number[][], targets: Violations[], store: Store): Task<Stage[]> {
  const { meter } = store;
  function entryOf(state: number): Entry {
    graph.load(state);
    meter.spend(WORK.tabulateState(graph.space.vector.length));
    return { states: graph.space.states(), set: singleton(store, graph.space.content()) };
  }
  function pieceOf(state: number, next: number, offset: number): Piece {
    meter.hold(BYTES.piece(graph.projection.machines.length));
    return { ...entryOf(state), offset, step: graph.steps[state][graph.successors[state].indexOf(next)] };
  }
  function stableAt(state: number, among: Violations[]): Violations[] {
    graph.load(state);
    const active = new Set(graph.active());
    return among.filter((target) => isStable(graph, target, active));
  }
  /** The states of a shortest way from a state to one that is stable for some of the targets. */
  function* nearest(from: number, among: Violations[]): Task<number[]> {
    const parents = new Map([[from, -1]]);
    for (const state of parents.keys()) {
      if (stableAt(state, among).length > 0) {
        const way: number[] = [];
        for (let at = state; at >= 0; at = parents.get(at)!) way.push(at);
        return way.reverse();
      }
      for (const next of graph.successors[state]) if (!parents.has(next)) parents.set(next, state);
      if (meter.due()) yield;
    }
    throw new Error('a bottom component lacks a target');
  }

  let roots = bottoms.map(([first]) => first);
  const sources = graph.successors.map((): number[] => []);
  graph.successors.forEach((list, state) => list.forEach((next) => sources[next].push(state)));
  const distances = new Map(roots.map((root) => [root, 0]));
  let pieces: Piece[] = [];
  for (const [state, distance] of distances) {
    for (const source of sources[state]) {
      if (distances.has(source)) continue;
      distances.set(source, distance + 1);
      pieces.push(pieceOf(source, state, distance + 1));
    }
    if (meter.due()) yield;
  }

  const stages: Stage[] = [];
  for (let left = targets; ;) {
    const reached = roots.reduce((common, root) => stableAt(root, common), left);
    const after = stages.length > 0 ? stages.length - 1 : undefined;
    stages.push({ after, exits: roots.map(entryOf), pieces, goals: reached.map(({ goal }) => goal) });
    left = left.filter((target) => !reached.includes(target));
    if (left.length === 0) return stages;
    // One root chooses the nearest target, and the others follow it.
    const leader = roots.find((root) => stableAt(root, left).length < left.length)!;
    const here = stableAt(leader, left);
    const missing = left.filter((target) => !here.includes(target));
    const [next] = stableAt((yield* nearest(leader, missing)).at(-1)!, missing);
    const ways: number[][] = [];
    for (const root of roots) ways.push(yield* nearest(root, [next]));
    pieces = ways.flatMap((way) => way.slice(1).map((state, at) => pieceOf(way[at], state, way.length - 1 - at)));
    roots = ways.map((way) => way.at(-1)!);
  }
}
