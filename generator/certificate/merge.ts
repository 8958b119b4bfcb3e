import type { CertificateDocument, Proof, Rows } from '../../shared/documents.js';
import type { RULES } from '../support/options.js';
import type { NodeRow } from './name-proof.js';
import { namedNodes, renameNodes, versionFor } from './node-uses.js';

/** The part of a certificate that speaks of some claims. */
export function restrictTo(certificate: CertificateDocument, claims: Set<string>): CertificateDocument {
  const proofs = certificate.proofs.flatMap(({ steps, stages, ...proof }) => {
    const covers = proof.covers.filter(({ claim }) => claims.has(claim));
    // A cover by ranks may leave its stage unsaid.
    const ranked =
      stages &&
      (covers.some(({ stage }) => stage !== undefined) || proof.covers.every(({ stage }) => stage === undefined));
    return covers.length > 0 ? { ...proof, covers, ...(ranked && { steps, stages }) } : [];
  });
  const runs = certificate.runs.filter(({ claim }) => claims.has(claim));
  const rows = new Map(certificate.nodes.map((row) => [row[0], row]));
  const used = namedNodes({ runs, proofs });
  for (const name of used) {
    const [, , edges = {}, next] = rows.get(name) ?? [];
    for (const target of Object.values(edges)) used.add(target);
    if (next) used.add(next);
  }
  const nodes = certificate.nodes.filter(([name]) => used.has(name));
  const channels = new Set(nodes.map(([, channel]) => channel));
  const order = certificate.channels.filter((name) => channels.has(name));
  return { ...certificate, version: versionFor({ runs, proofs }), channels: order, runs, proofs, nodes };
}

/** The claims that a certificate speaks of, the one that takes the most room first. */
export function claimsBySize({ proofs, runs }: CertificateDocument): string[] {
  const sizeOf = ({ table, folded, stages = [] }: Rows & Pick<Proof, 'stages'>): number =>
    stages.reduce((sum, { rows }) => sum + rows.length, table.length + (folded?.nodes.length ?? 0));
  const sizes = new Map(
    runs.map(({ claim, steps, afterwards }) => [claim, steps.length + (afterwards ? sizeOf(afterwards) : 0)]),
  );
  for (const proof of proofs)
    for (const claim of new Set(proof.covers.map((cover) => cover.claim)))
      sizes.set(claim, (sizes.get(claim) ?? 0) + sizeOf(proof));
  return [...sizes].sort((a, b) => b[1] - a[1]).map(([claim]) => claim);
}

/** Whether every proof of a claim is of the kind that a rule allows, in a protocol with this many machines. */
export function followsRule(
  { proofs }: CertificateDocument,
  claim: string,
  rule: (typeof RULES)[number],
  machineCount: number,
): boolean {
  if (rule === 'auto') return true;
  return proofs
    .filter(({ covers }) => covers.some((cover) => cover.claim === claim))
    .every(({ machines, synchronous = [], table }) => {
      const plain = machines.length === machineCount && table.every(([, , tree]) => tree === undefined);
      return plain && rule === (synchronous.length > 0 ? 'sets' : 'relations');
    });
}

/** One certificate with all that two hold, unless their nodes need the channels in conflicting orders. */
export function merge(first: CertificateDocument, second: CertificateDocument): CertificateDocument | undefined {
  const channels = commonOrder(first.channels, second.channels);
  if (!channels) return undefined;
  // Nodes are shared if every name that both use has the same row. Otherwise the second's get new names.
  const rows = new Map(first.nodes.map((row) => [row[0], JSON.stringify(row)]));
  const agree = second.nodes.every((row) => !rows.has(row[0]) || rows.get(row[0]) === JSON.stringify(row));
  let suffix = '';
  for (let attempt = 1; !agree && second.nodes.some(([name]) => rows.has(name + suffix)); attempt++)
    suffix = `-${attempt}`;
  const rename = (name: string): string => (name === 'end' ? name : name + suffix);

  const nodes = second.nodes
    .filter(([name]) => !rows.has(rename(name)))
    .map(([name, channel, edges, next]): NodeRow => {
      const renamed = Object.entries(edges).map(([message, target]) => [message, rename(target)] as const);
      return [rename(name), channel, Object.fromEntries(renamed), next === null ? null : rename(next)];
    });
  const { runs, proofs } = renameNodes(second, rename);
  return {
    ...first,
    version: first.version > second.version ? first.version : second.version,
    channels,
    runs: [...first.runs, ...runs],
    proofs: [...first.proofs, ...proofs],
    nodes: [...first.nodes, ...nodes],
  };
}

function commonOrder(first: string[], second: string[]): string[] | undefined {
  const shared = new Set(first);
  const order = new Set<string>();
  let at = 0;
  for (const name of second) {
    if (order.has(name)) return undefined;
    if (shared.has(name)) while (!order.has(name)) order.add(first[at++]);
    else order.add(name);
  }
  return [...new Set([...order, ...first])];
}
