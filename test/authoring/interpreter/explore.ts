// A breadth-first search of the global states.
import type { Behaviour } from './behaviour.ts';
import { type GlobalState, keyOf } from './global-state.ts';
import { type Move, movesFrom } from './moves.ts';

export interface Bounds {
  /** The most letters that a queue without a capacity may hold. */
  queueLength: number;
  states: number;
}

/** A reachable global state. */
export interface Node {
  global: GlobalState;
  moves: Move[];
  /** The node that each move leads to. A move that passes a bound, or breaks an assertion or a range, has none. */
  successors: Map<Move, Node>;
}

export interface Graph {
  nodes: Node[];
  metBound: boolean;
  /** Whether some move breaks an assertion or a range. The manual promises nothing of what follows one. */
  metFailure: boolean;
}

function overflows(global: GlobalState, bounds: Bounds): boolean {
  return [...global.contents].some(
    ([queue, content]) => queue.capacity === Infinity && content.length > bounds.queueLength,
  );
}

export function explore(behaviour: Behaviour, bounds: Bounds): Graph {
  const graph: Graph = { nodes: [], metBound: false, metFailure: false };
  const nodesByKey = new Map<string, Node>();

  function visit(global: GlobalState): Node | undefined {
    const key = keyOf(global);
    const known = nodesByKey.get(key);
    if (known) return known;
    if (graph.nodes.length >= bounds.states || overflows(global, bounds)) {
      graph.metBound = true;
      return undefined;
    }
    const node = { global, moves: movesFrom(behaviour, global), successors: new Map() };
    nodesByKey.set(key, node);
    graph.nodes.push(node);
    return node;
  }

  visit({ positions: behaviour.initial.map((state) => ({ state, unsent: [] })), contents: new Map() });
  // The list grows while it is read.
  for (const node of graph.nodes) {
    for (const move of node.moves) {
      if (move.broken.length > 0) {
        graph.metFailure = true;
        continue;
      }
      const successor = visit(move.next);
      if (successor) node.successors.set(move, successor);
    }
  }
  return graph;
}
