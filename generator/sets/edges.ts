// The edges of one state are kept flat, as message, target, message, target..., which spares an object for each.
import type { MessageId } from '../semantics/system.js';

/** Targets are sets in a store, and states in a layer. */
export type Edges = number[];

export const edgeCount = (edges: Edges): number => edges.length >> 1;

export function pairsOf(edges: Edges): [message: MessageId, target: number][] {
  const pairs: [MessageId, number][] = [];
  for (let at = 0; at < edges.length; at += 2) pairs.push([edges[at], edges[at + 1]]);
  return pairs;
}

export function targetsOf(edges: Edges): number[] {
  const targets: number[] = [];
  for (let at = 1; at < edges.length; at += 2) targets.push(edges[at]);
  return targets;
}

export function mapTargets(edges: Edges, replace: (target: number) => number): Edges {
  const mapped = edges.slice();
  for (let at = 1; at < edges.length; at += 2) mapped[at] = replace(edges[at]);
  return mapped;
}

export function filterEdges(edges: Edges, keeps: (message: MessageId, target: number) => boolean): Edges {
  const kept: Edges = [];
  for (let at = 0; at < edges.length; at += 2) if (keeps(edges[at], edges[at + 1])) kept.push(edges[at], edges[at + 1]);
  return kept;
}
