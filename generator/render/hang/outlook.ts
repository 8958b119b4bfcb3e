// What can still happen after the end of a run. An explanation says "never" only of what is missing here.
import type { Step } from '../../../shared/documents.js';
import type { Protocol } from '../../../shared/protocol.js';
import { components } from '../../support/components.js';
import { estimate } from './estimate.js';
import { shortestCycle } from './shortest-cycle.js';
import { after, type Snapshot, transitions } from './snapshot.js';

export interface Outlook {
  /** Every move that some run from here makes, and perhaps others. */
  possible: Set<Step>;
  /** If no run from here can ever stop: the machines that move in some cycle, and the moves of one. */
  circling?: { machines: Set<string>; example: Step[] };
}

type Edge = { to: number; moves: Step[] };

/** The characters that the global states of an exact search may take in all. */
const MOST_SEARCHED = 300_000;

/** `ruledOut` holds for moves that the certificate shows never to happen. */
export function outlookFrom(protocol: Protocol, start: Snapshot, ruledOut: (move: Step) => boolean): Outlook {
  return searchAll(protocol, start) ?? { possible: estimate(protocol, start, ruledOut) };
}

/** The exact answer, if only a few global states are left. */
function searchAll(protocol: Protocol, start: Snapshot): Outlook | undefined {
  const channels = [...protocol.channels.keys()];
  const keyOf = ({ states, words }: Snapshot): string =>
    JSON.stringify([[...states.values()], channels.map((channel) => words.get(channel) ?? 0)]);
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

  const possible = new Set(edges.flat().flatMap(({ moves }) => moves));
  return edges.some(({ length }) => length === 0) ? { possible } : { possible, circling: cyclesOf(edges) };
}

/** Every node has an edge, so the first component, which leads to no other, has a cycle. */
function cyclesOf(edges: Edge[][]): Outlook['circling'] {
  const successors = edges.map((leaving) => leaving.map(({ to }) => to));
  const all = components(successors);
  const onCycles = all.flatMap((component) => {
    const inside = new Set(component);
    return component.flatMap((from) => edges[from].filter(({ to }) => inside.has(to)));
  });
  const cycle = shortestCycle(all[0], successors);
  return {
    machines: new Set(onCycles.flatMap(({ moves }) => moves.map(({ machine }) => machine))),
    example: cycle.flatMap((from, at) => edges[from].find(({ to }) => to === cycle[(at + 1) % cycle.length])!.moves),
  };
}

