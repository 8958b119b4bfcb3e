// From a parsed certificate file to automata. Whatever needs the protocol is left to the checker.
import { validateCertificate } from '../schemas/validators.js';
import type { CertificateDocument, Evidence, NodeRow, Rows } from './documents.js';
import { distinct, fail, lookUp, quote } from './errors.js';
import { complain } from './schema-faults.js';

/**
 * A validated certificate. Its own automata serve the plain tables, and each folded one has others.
 */
export type Certificate = Evidence & Automata & { folded: Map<Rows, Automata> };

export interface Automata {
  nodes: Map<string, Node>;
  /** The order in which places are read. A place is `channel NAME` or `machine NAME`. */
  positions: Map<string, number>;
}

/**
 * A state of a deterministic automaton that reads the words of the places one after another. It
 * stands for the set that it accepts. The words of the places that a path jumps over are empty.
 */
export interface Node {
  id: number;
  /** The place whose word it reads. */
  position: number;
  /** What follows each letter of that word: a node of the same place or of a later one. */
  edges: Map<string, Node>;
  /** What follows the end of that word: a node of a later place. */
  next: Node;
}

export const LAST_POSITION = 2 ** 30 - 1;
/** The empty set. No walk follows its `next`, since no place comes after it. */
export const NONE = { id: 0, position: LAST_POSITION, edges: new Map() } as Node;
/** The set of the one content in which all remaining words are empty. */
export const END: Node = { id: 1, position: LAST_POSITION, edges: new Map(), next: NONE };
const FIRST_ID = 2;

/** Throws an InputError if the file is malformed. */
export function decodeCertificate(value: unknown): Certificate {
  if (!validateCertificate(value)) complain(validateCertificate.errors);
  const { channels, runs, proofs, nodes: nodeRows } = value as CertificateDocument;
  const order = distinct(channels, 'channel', '/channels');
  const nodes = decodeNodes(nodeRows, order, '/nodes');
  const positions = new Map(channels.map((name, position) => [`channel ${name}`, position]));
  const folded = new Map<Rows, Automata>();

  function decodeTable(rows: Rows, place: string): void {
    distinct(rows.machines, 'machine', `${place}/machines`);
    if (rows.folded) {
      const ownOrder = distinct(rows.folded.order, 'place', `${place}/folded/order`);
      const ownNodes = decodeNodes(rows.folded.nodes, ownOrder, `${place}/folded/nodes`);
      folded.set(rows, { nodes: ownNodes, positions: ownOrder });
    }
    const count = rows.machines.length;
    for (const [index, [states, node]] of rows.table.entries()) {
      const at = `${place}/table/${index}`;
      if (states.length !== count) fail(at, `expected ${count} states, one for each machine`);
      lookUp(folded.get(rows)?.nodes ?? nodes, node, 'node', at);
    }
  }

  for (const [index, proof] of proofs.entries()) decodeTable(proof, `/proofs/${index}`);
  for (const [index, { afterwards }] of runs.entries()) {
    if (afterwards) decodeTable(afterwards, `/runs/${index}/afterwards`);
  }
  return { channels, runs, proofs, folded, nodes, positions };
}

/** No path may go back in the order, so that each one that is accepted is exactly one content. */
function decodeNodes(
  rows: NodeRow[],
  order: Map<string, number>,
  place: string,
): Map<string, Node> {
  const nodes = new Map([['end', END]]);
  for (const [index, [name, channel]] of rows.entries()) {
    const at = `${place}/${index}`;
    if (nodes.has(name)) fail(at, `duplicate node ${quote(name)}`);
    const position = lookUp(order, channel, 'channel', at);
    nodes.set(name, { id: FIRST_ID + index, position, edges: new Map(), next: NONE });
  }

  function successor(name: string, earliest: number, at: string): Node {
    const node = lookUp(nodes, name, 'node', at);
    if (node.position < earliest) fail(at, `node ${quote(name)} is out of channel order`);
    return node;
  }

  for (const [index, [name, , edges, next]] of rows.entries()) {
    const at = `${place}/${index}`;
    const node = nodes.get(name)!;
    for (const letter of Object.keys(edges)) {
      node.edges.set(letter, successor(edges[letter], node.position, at));
    }
    if (next !== null) node.next = successor(next, node.position + 1, at);
  }
  return nodes;
}
