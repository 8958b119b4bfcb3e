import { validateCertificate } from '../schemas/validators.js';
import { complain } from './complaints.js';
import type { CertificateDocument, Evidence, NodeRow, Rows } from './documents.js';
import { distinct, fail, lookUp, quote } from './errors.js';

/** A validated certificate. It is not yet tied to a protocol. */
export type Certificate = Evidence & Automata & { folded: Map<Rows, Automata> };

/** Nodes, and the positions of the places that they read. A place is `channel NAME` or, in a folded table, `machine NAME`. */
export type Automata = { nodes: Map<string, Node>; positions: Map<string, number> };

/**
 * A state of a deterministic automaton that reads the channels one after another; those that a path jumps over are
 * empty. `position` is its channel's place in the certificate's order. A message leads along `edges` to this channel or
 * a later one, and the end of the channel leads along `next` to a later one.
 */
export type Node = { id: number; position: number; edges: Map<string, Node>; next: Node };

export const LAST_POSITION = 2 ** 30 - 1;
/** The empty set. No walk follows its `next`, since no channel comes after it. */
export const NONE = { id: 0, position: LAST_POSITION, edges: new Map() } as Node;
/** The one content in which all remaining channels are empty. */
export const END: Node = { id: 1, position: LAST_POSITION, edges: new Map(), next: NONE };

/** Validates a parsed certificate file, and throws an InputError if it is malformed. */
export function decodeCertificate(value: unknown): Certificate {
  if (!validateCertificate(value)) complain(validateCertificate.errors);
  const { channels, runs, proofs, nodes } = value as CertificateDocument;
  const automata = decodeNodes(distinct(channels, 'channel', '/channels'), nodes, '', 'channel ');
  const folded = new Map<Rows, Automata>();

  function decodeTable(rows: Rows, at: string): void {
    const { size: count } = distinct(rows.machines, 'machine', `${at}/machines`);
    const order = distinct(rows.folded?.order ?? [], 'place', `${at}/folded/order`);
    if (rows.folded) folded.set(rows, decodeNodes(order, rows.folded.nodes, `${at}/folded`));
    rows.table.forEach(([{ length }, node], row) => {
      if (length !== count) fail(`${at}/table/${row}`, `expected ${count} states, one for each machine`);
      lookUp((folded.get(rows) ?? automata).nodes, node, 'node', `${at}/table/${row}`);
    });
  }
  proofs.forEach((proof, index) => decodeTable(proof, `/proofs/${index}`));
  runs.forEach(({ afterwards }, index) => afterwards && decodeTable(afterwards, `/runs/${index}/afterwards`));
  return { channels, runs, proofs, folded, ...automata };
}

function decodeNodes(order: Map<string, number>, rows: NodeRow[], at: string, prefix = ''): Automata {
  const nodes = new Map([['end', END]]);
  for (const [index, [name, channel]] of rows.entries()) {
    if (nodes.has(name)) fail(`${at}/nodes/${index}`, `duplicate node ${quote(name)}`);
    const position = lookUp(order, channel, 'channel', `${at}/nodes/${index}`);
    nodes.set(name, { id: index + 2, position, edges: new Map(), next: NONE });
  }
  for (const [index, [name, , edges, next]] of rows.entries()) {
    const [node, place] = [nodes.get(name)!, `${at}/nodes/${index}`];
    const target = (to: string, earliest: number): Node => {
      const found = lookUp(nodes, to, 'node', place);
      return found.position >= earliest ? found : fail(place, `node ${quote(to)} is out of channel order`);
    };
    for (const message of Object.keys(edges)) node.edges.set(message, target(edges[message], node.position));
    if (next !== null) node.next = target(next, node.position + 1);
  }
  return { nodes, positions: new Map([...order].map(([name, position]) => [prefix + name, position])) };
}
