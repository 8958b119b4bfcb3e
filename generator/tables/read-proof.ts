// A table that the checker has accepted, back in the generator's terms.
import type { NodeRow, Rows, Tree } from '../../shared/documents.js';
import type { Protocol } from '../../shared/protocol.js';
import { type ContentSet, NONE, type Store } from '../sets/store.js';
import type { Entry } from '../invariant/invariant.js';
import { type Projection, projectionOf, wholeProjection } from '../semantics/projection.js';
import { compile, numbered, type System } from '../semantics/system.js';
import { nodeReader, type PlaceAlphabet } from './read-nodes.js';

export interface ReadEntry extends Entry {
  tree?: Tree;
  /** Its index in the certificate's table, by which ranks name it. */
  row: number;
  /** The contents that a node of the certificate has at this composite state. */
  contentsOf: (node: string) => ContentSet;
}

/** The protocol with some channels in the order that a certificate's automata read them. */
export function compileInOrder(protocol: Protocol, order: string[]): System {
  const listed = order.filter((name) => protocol.channels.has(name));
  const places = new Set(listed);
  let next = 0;
  const names = [...protocol.channels.keys()].map((name) => (places.has(name) ? listed[next++] : name));
  return compile({ ...protocol, channels: new Map(names.map((name) => [name, protocol.channels.get(name)!])) });
}

export function projectionFor(system: System, machines: string[], synchronous: string[] = []): Projection {
  const numbersOf = (items: { name: string }[], names: Set<string>): number[] =>
    [...items.keys()].filter((at) => names.has(items[at].name));
  if (synchronous.length > 0) return wholeProjection(system, numbersOf(system.channels, new Set(synchronous)));
  return projectionOf(system, new Set(numbersOf(system.machines, new Set(machines))));
}

/** The projection must be in the certificate's order, and `nodes` are the certificate's by name. */
export function readEntries(
  store: Store,
  projection: Projection,
  nodes: Map<string, NodeRow>,
  rows: Rows,
): ReadEntry[] {
  const places = new Map<string, PlaceAlphabet>();
  for (const [number, { name, messages }] of projection.channels.entries())
    if (!projection.synchronous[number]) places.set(name, { number, letters: messages });
  const contentsOf = nodeReader(store, nodes, places);

  const positions = numbered(rows.machines);
  const columns = projection.machines.map(({ name, states }) => ({
    at: positions.get(name) ?? -1,
    numbers: numbered(states),
  }));
  const entries = rows.table.map(([names, node, tree], row) => {
    const states = columns.map(({ at, numbers }) => numbers.get(names[at]) ?? -1);
    return { states, set: contentsOf(node), tree, row, contentsOf };
  });
  return entries.filter(({ states, set }) => set !== NONE && !states.includes(-1));
}
