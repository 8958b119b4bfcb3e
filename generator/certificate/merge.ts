import type { CertificateDocument, Rows } from '../../shared/documents.js';
import type { RULES } from '../support/options.js';
import type { NodeRow } from './name-proof.js';
import { namedNodes, renameNodes, versionFor } from './node-uses.js';

/** The part of a certificate that speaks of some claims. Each of its covers by ranks must name its stage. */
export function restrictTo(certificate: CertificateDocument, claims: Set<string>): CertificateDocument {
  const proofs = certificate.proofs.flatMap(({ steps, stages, ...proof }) => {
    const covers = proof.covers.filter(({ claim }) => claims.has(claim));
    const ranked = stages && covers.some(({ stage }) => stage !== undefined);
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

/** Whether every table behind a claim is of the kind that a rule allows, in a protocol with this many machines. */
export function followsRule(
  { proofs, runs }: CertificateDocument,
  claim: string,
  rule: (typeof RULES)[number],
  machineCount: number,
): boolean {
  if (rule === 'auto') return true;
  const isPlain = ({ machines, folded, table }: Rows): boolean =>
    !folded && machines.length === machineCount && table.every(([, , tree]) => tree === undefined);
  const ruleOf = ({ synchronous = [] }: Rows): typeof rule => (synchronous.length > 0 ? 'sets' : 'relations');
  const covering = proofs.filter(({ covers }) => covers.some((cover) => cover.claim === claim));
  // The table after a run cannot have synchronous channels, so a plain one is all that either rule can ask for.
  const afterwards = runs.flatMap((run) => (run.claim === claim && run.afterwards) || []);
  return covering.every((proof) => isPlain(proof) && ruleOf(proof) === rule) && afterwards.every(isPlain);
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
