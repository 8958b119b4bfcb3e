import { validateCertificate } from '../schemas/validators.js';
import type { CertificateDocument } from './documents.js';
import { fail, quote } from './errors.js';
import { lookUp, requireDistinct, validate } from './schema.js';

/** A validated certificate. It is not yet tied to a protocol. */
export type Certificate = Pick<CertificateDocument, 'channels' | 'runs' | 'proofs'> & { nodes: Map<string, Node> };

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
  validate(value, 'fifocert-certificate', validateCertificate);
  const { channels, runs, proofs, nodes: rows } = value as CertificateDocument;
  requireDistinct(channels, 'channel', '/channels');
  const positions = new Map(channels.map((name, position) => [name, position]));

  const nodes = new Map([['end', END]]);
  rows.forEach(([name, channel], index) => {
    if (nodes.has(name)) fail(`/nodes/${index}`, `duplicate node ${quote(name)}`);
    const position = lookUp(positions, channel, 'channel', `/nodes/${index}`);
    nodes.set(name, { id: index + 2, position, edges: new Map(), next: NONE });
  });
  rows.forEach(([name, , edges, next], index) => {
    const node = nodes.get(name)!;
    const target = (to: string, earliest: number): Node => {
      const found = lookUp(nodes, to, 'node', `/nodes/${index}`);
      return found.position >= earliest ? found : fail(`/nodes/${index}`, `node ${quote(to)} is out of channel order`);
    };
    for (const message of Object.keys(edges)) node.edges.set(message, target(edges[message], node.position));
    if (next !== null) node.next = target(next, node.position + 1);
  });

  proofs.forEach(({ machines, table }, index) => {
    requireDistinct(machines, 'machine', `/proofs/${index}/machines`);
    table.forEach(([states, node], row) => {
      const place = `/proofs/${index}/table/${row}`;
      if (states.length !== machines.length) fail(place, `expected ${machines.length} states, one for each machine`);
      lookUp(nodes, node, 'node', place);
    });
  });
  return { channels, runs, proofs, nodes };
}
