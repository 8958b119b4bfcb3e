// What can still happen after the end of a run. An explanation says "never" only of what is missing here.
import type { Step } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';
import { explore } from '../semantics/explore.js';
import { components } from '../support/components.js';
import { inNames, configurationOf, type NamedState, writtenSize } from './named-state.js';
import { overApproximate } from './over-approximation.js';
import { shortestCycle } from './shortest-cycle.js';
import { lossesFirst, movesOf, systemOf } from './steps.js';

export interface Reachability {
  /** Every move that some run from here makes, and perhaps others. */
  possible: Set<Step>;
  /** The machines that are known to make only finitely many moves, and to have only one state to halt in for good. */
  halts: Map<string, string>;
  /** If no run from here can ever stop: the machines that move in some cycle, and the moves of one. */
  livelock?: { machines: Set<string>; example: Step[] };
}

type Edge = { to: number; moves: Step[] };

/** The characters that the global states of an exact search may take in all. */
const MOST_SEARCHED = 300_000;

/** `ruledOut` holds for moves that the certificate shows never to happen. */
export function reachabilityFrom(
  protocol: Protocol,
  start: NamedState,
  ruledOut: (move: Step) => boolean,
): Reachability {
  return searchAll(protocol, start) ?? { possible: overApproximate(protocol, start, ruledOut), halts: new Map() };
}

/** The exact answer, if only a few global states are left. */
function searchAll(protocol: Protocol, start: NamedState): Reachability | undefined {
  const system = systemOf(protocol);
  const found = [start];
  const edges: Edge[][] = [[]];
  let room = MOST_SEARCHED;
  for (const { from, step, to } of explore(system, configurationOf(system, start), {
    stepsAt: (now) => lossesFirst(system, now),
  })) {
    found[to.id] ??= inNames(system, to.configuration);
    edges[to.id] ??= [];
    room -= writtenSize(found[to.id]);
    if (room < 0) return undefined;
    edges[from.id].push({ to: to.id, moves: movesOf(step) });
  }
  return summarise(found, edges);
}

function summarise(found: NamedState[], edges: Edge[][]): Reachability {
  const possible = new Set(edges.flat().flatMap(({ moves }) => moves));
  const successors = edges.map((leaving) => leaving.map(({ to }) => to));
  const all = components(successors);
  const machines = new Set<string>();
  // One state of each bottom component. Every run can go on into one of these components, and none can leave it.
  const bottoms: NamedState[] = [];
  for (const component of all) {
    const inside = new Set(component);
    const leaving = component.flatMap((from) => edges[from]);
    const within = leaving.filter(({ to }) => inside.has(to));
    for (const { machine } of within.flatMap(({ moves }) => moves)) machines.add(machine);
    if (within.length === leaving.length) bottoms.push(found[component[0]]);
  }
  const halting = ([machine, state]: [string, string]): boolean =>
    !machines.has(machine) && bottoms.every(({ states }) => states.get(machine) === state);
  const halts = new Map([...bottoms[0].states].filter(halting));
  if (edges.some(({ length }) => length === 0)) return { possible, halts };

  // Every node has an edge, so the first component, which leads to no other, has a cycle.
  const cycle = shortestCycle(all[0], successors);
  const example = cycle.flatMap(
    (from, at) => edges[from].find(({ to }) => to === cycle[(at + 1) % cycle.length])!.moves,
  );
  return { possible, halts, livelock: { machines, example } };
}
