// What can still happen after the end of a run. An explanation says "never" only of what is missing here.
import type { Step } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';
import { components } from '../support/components.js';
import { estimate } from './estimate.js';
import { shortestCycle } from './shortest-cycle.js';
import { after, keyOf, type Snapshot, transitions } from './snapshot.js';

export interface Outlook {
  /** Every move that some run from here makes, and perhaps others. */
  possible: Set<Step>;
  /** The machines that are known to make only finitely many moves, and to have only one state to halt in for good. */
  halts: Map<string, string>;
  /** If no run from here can ever stop: the machines that move in some cycle, and the moves of one. */
  circling?: { machines: Set<string>; example: Step[] };
}

type Edge = { to: number; moves: Step[] };

/** The characters that the global states of an exact search may take in all. */
const MOST_SEARCHED = 300_000;

/** `ruledOut` holds for moves that the certificate shows never to happen. */
export function outlookFrom(protocol: Protocol, start: Snapshot, ruledOut: (move: Step) => boolean): Outlook {
  return searchAll(protocol, start) ?? { possible: estimate(protocol, start, ruledOut), halts: new Map() };
}

/** The exact answer, if only a few global states are left. */
function searchAll(protocol: Protocol, start: Snapshot): Outlook | undefined {
  const found = [start];
  const numbers = new Map([[keyOf(start), 0]]);
  const edges: Edge[][] = [];
  let room = MOST_SEARCHED;
  for (const snapshot of found) {
    const leaving: Edge[] = [];
    for (const transition of transitions(protocol, snapshot)) {
      const next = after(snapshot, transition);
      const key = keyOf(next);
      room -= key.length;
      if (room < 0) return undefined;
      if (!numbers.has(key)) numbers.set(key, found.push(next) - 1);
      leaving.push({ to: numbers.get(key)!, moves: transition.moves });
    }
    edges.push(leaving);
  }

  return summarise(found, edges);
}

function summarise(found: Snapshot[], edges: Edge[][]): Outlook {
  const possible = new Set(edges.flat().flatMap(({ moves }) => moves));
  const successors = edges.map((leaving) => leaving.map(({ to }) => to));
  const all = components(successors);
  const machines = new Set<string>();
  const endings: Snapshot[] = [];
  for (const component of all) {
    const inside = new Set(component);
    const leaving = component.flatMap((from) => edges[from]);
    const within = leaving.filter(({ to }) => inside.has(to));
    for (const { machine } of within.flatMap(({ moves }) => moves)) machines.add(machine);
    if (within.length === leaving.length) endings.push(found[component[0]]);
  }
  const halting = ([machine, state]: [string, string]): boolean =>
    !machines.has(machine) && endings.every(({ states }) => states.get(machine) === state);
  const halts = new Map([...endings[0].states].filter(halting));
  if (edges.some(({ length }) => length === 0)) return { possible, halts };

  // Every node has an edge, so the first component, which leads to no other, has a cycle.
  const cycle = shortestCycle(all[0], successors);
  const example = cycle.flatMap(
    (from, at) => edges[from].find(({ to }) => to === cycle[(at + 1) % cycle.length])!.moves,
  );
  return { possible, halts, circling: { machines, example } };
}
