// What makes a certificate malformed, and what its nodes stand for.
import schema from '../../../../schemas/certificate.schema.json' with { type: 'json' };
import type { Certificate, Node, TableDocument } from './documents.ts';
import { distinct, wellFormed } from './faults.ts';
import { readerFor } from './json.ts';
import { explore, SEPARATOR, type Language } from './language.ts';

const read = readerFor<Certificate>(schema);

/** Checks the rules of nodes, and gives the names that may be used. */
function namesOf(order: string[], nodes: Node[]): Set<string> {
  wellFormed(distinct(order), 'a repeated place');
  wellFormed(distinct(['end', ...nodes.map(([name]) => name)]), 'a repeated node');
  const places = new Map(nodes.map(([name, place]) => [name, order.indexOf(place)])).set('end', order.length);
  const placeOf = (name: string): number => places.get(name) ?? -1;
  for (const [name, , edges, next] of nodes) {
    wellFormed(placeOf(name) >= 0, 'a node of an unlisted place');
    wellFormed(
      Object.values(edges).every((to) => placeOf(to) >= placeOf(name)),
      'an edge that leads back or nowhere',
    );
    wellFormed(next === null || placeOf(next) > placeOf(name), 'a next that does not lead on');
  }
  return new Set(places.keys());
}

function checkEntries({ machines, table, folded }: TableDocument, common: Set<string>): void {
  const names = folded ? namesOf(folded.order, folded.nodes) : common;
  wellFormed(distinct(machines), 'a repeated machine');
  for (const [states, node] of table) wellFormed(states.length === machines.length && names.has(node), 'a bad entry');
}

export function readCertificate(text: string): Certificate {
  const certificate = read(text);
  const names = namesOf(certificate.channels, certificate.nodes);
  for (const proof of certificate.proofs) checkEntries(proof, names);
  for (const run of certificate.runs) if (run.afterwards) checkEntries(run.afterwards, names);
  return certificate;
}

/** Gives the set of each node, or undefined for a name that leads nowhere. `places` holds the nodes' own order first. */
export function setsOf(nodes: Node[], order: string[], places: number): (name: string) => Language | undefined {
  const end = nodes.length;
  const numbers = new Map(nodes.map(([name], index) => [name, index])).set('end', end);
  type Pair = [node: number, place: number];
  const edges = ([node, place]: Pair): [string | null, Pair][] => {
    if (place === places) return [];
    if (node === end || order[place] !== nodes[node][1]) return [[SEPARATOR, [node, place + 1]]];
    const [, , targets, next] = nodes[node];
    const messages = Object.entries(targets).map(([message, to]): [string, Pair] => [
      message,
      [numbers.get(to)!, place],
    ]);
    return next === null ? messages : [...messages, [SEPARATOR, [numbers.get(next)!, place + 1]]];
  };
  const sets = new Map<string, Language>();
  return (name) => {
    const node = numbers.get(name);
    if (node !== undefined && !sets.has(name))
      sets.set(
        name,
        explore<Pair>([node, 0], edges, ([, at]) => at === places),
      );
    return sets.get(name);
  };
}
