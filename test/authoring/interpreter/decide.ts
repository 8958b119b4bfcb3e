// Decides a property on the part of the state space that was explored, and says no more than that part shows.
import type { Condition, Property } from './claims.ts';
import type { Graph, Node } from './explore.ts';

export type Verdict = 'proved' | 'refuted' | 'unknown';

export function isComplete(graph: Graph): boolean {
  return !graph.metBound && !graph.metFailure;
}

/** Whether there is a node from which no run reaches the target, or leaves the explored part. */
function hasHang(graph: Graph, target: Condition): boolean {
  const predecessors = new Map<Node, Node[]>(graph.nodes.map((node) => [node, []]));
  const mayReachTarget = new Set(graph.nodes.filter(target));
  for (const node of graph.nodes) {
    for (const move of node.moves) {
      const successor = node.successors.get(move);
      if (successor) predecessors.get(successor)!.push(node);
      else mayReachTarget.add(node);
    }
  }
  // The set grows while it is read.
  for (const node of mayReachTarget) {
    for (const predecessor of predecessors.get(node)!) mayReachTarget.add(predecessor);
  }
  return mayReachTarget.size < graph.nodes.length;
}

export function decide(graph: Graph, property: Property): Verdict {
  const ifComplete = (verdict: Verdict) => (isComplete(graph) ? verdict : 'unknown');
  switch (property.form) {
    case 'never':
      return graph.nodes.some(property.violation) ? 'refuted' : ifComplete('proved');
    case 'reachable':
      return graph.nodes.some(property.target) ? 'proved' : ifComplete('refuted');
    case 'canAlways':
      return property.targets.some((target) => hasHang(graph, target)) ? 'refuted' : ifComplete('proved');
  }
}
