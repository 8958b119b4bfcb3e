import type { CertificateDocument, Cover, Proof, Rows } from '../../shared/documents.js';
import type { Goal } from '../semantics/goal.js';
import { numbered, type System } from '../semantics/system.js';
import { groupBy } from '../support/group-by.js';
import type { Finding } from './finding.js';
import type { NamedProof, NodeRow } from './name-proof.js';
import { renameNodes, versionFor } from './node-uses.js';

/**
 * Makes a certificate of the findings, without the proofs that others make needless. Those that leave a claim half done
 * are left out too, unless `keepUnfinished`.
 */
export function assemble(
  system: System,
  goals: Goal[],
  findings: Finding[],
  { keepUnfinished = false } = {},
): CertificateDocument {
  const refutations = groupBy(
    findings.filter((finding) => 'run' in finding),
    ({ run }) => run.claim,
  );
  const firsts = [...new Set(goals.map(({ claim }) => claim))].flatMap((claim) => refutations.get(claim)?.[0] ?? []);
  const proving = findings.filter((finding) => 'proofs' in finding);
  const proved = new Set(proving.flatMap((finding) => finding.goals));
  const unproved = new Set(goals.filter(({ id }) => !proved.has(id)).map(({ claim }) => claim));
  const needed = new Set(goals.filter(({ claim }) => keepUnfinished || !unproved.has(claim)).map(({ id }) => id));

  const proofs: NamedProof[] = [];
  for (const finding of proving.toSorted((a, b) => b.goals.length - a.goals.length)) {
    const useful = new Set(finding.goals.filter((id) => needed.delete(id)));
    for (const proof of finding.proofs) {
      const covers = proof.covers.filter(({ goal }) => useful.has(goal));
      if (covers.length > 0) proofs.push({ ...proof, covers });
    }
  }
  proofs.sort((a, b) => a.covers[0].goal - b.covers[0].goal);

  const rows = new Map<string, NodeRow>();
  for (const { nodes } of [...proofs, ...firsts.flatMap(({ afterwards }) => afterwards ?? [])])
    for (const row of nodes) rows.set(row[0], row);
  const short = abbreviate([...rows.keys()].sort());
  const positions = numbered(system.channels.map(({ name }) => name));
  const byChannel = system.channels.map((): NodeRow[] => []);
  for (const name of short.keys()) {
    if (name === 'end') continue;
    const [, channel, edges, next] = rows.get(name)!;
    const renamed = Object.fromEntries(Object.entries(edges).map(([message, target]) => [message, short.get(target)!]));
    byChannel[positions.get(channel)!].push([short.get(name)!, channel, renamed, next && short.get(next)!]);
  }

  const partCounts = new Map<string, number>();
  for (const { claim, part } of goals) if (part) partCounts.set(claim, (partCounts.get(claim) ?? 0) + 1);
  const runs = firsts.map(({ run, afterwards }) => (afterwards ? { ...run, afterwards: tableOf(afterwards) } : run));
  const merged = mergeEqual(proofs).map((proof): Proof => {
    const { covers, steps, stages } = proof;
    return {
      covers: mergeCovers(
        covers.map(({ cover }) => cover),
        partCounts,
      ),
      ...tableOf(proof),
      ...(stages && { steps, stages }),
    };
  });
  const body = renameNodes({ runs, proofs: merged }, (name) => short.get(name)!);
  const channels = system.channels.filter((_, at) => byChannel[at].length > 0).map(({ name }) => name);
  return { format: 'fifocert-certificate', version: versionFor(body), channels, ...body, nodes: byChannel.flat() };
}

function tableOf({ machines, synchronous, folded, table }: NamedProof): Rows {
  return { machines, ...(synchronous && { synchronous }), ...(folded && { folded }), table };
}

/** The shortest prefixes, of four characters or more, that tell sorted names apart. */
function abbreviate(names: string[]): Map<string, string> {
  const common = (a: string, b = ''): number => {
    let length = 0;
    while (length < a.length && a[length] === b[length]) length++;
    return length;
  };
  const short = new Map([['end', 'end']]);
  names.forEach((name, at) =>
    short.set(name, name.slice(0, 1 + Math.max(3, common(name, names[at - 1]), common(name, names[at + 1])))),
  );
  return short;
}

/** Searches for different goals often arrive at the same table. It can serve them all, and the ranks of one. */
function mergeEqual(proofs: NamedProof[]): NamedProof[] {
  const groups = groupBy(proofs, ({ machines, synchronous, table }) =>
    JSON.stringify([machines, synchronous, table.length, table.at(-1)]),
  );
  return [...groups.values()].flatMap((group) => {
    // A table can be large, so it is spelt out only if another may equal it.
    if (group.length === 1) return group;
    const twins = groupBy(group, ({ table, folded }) => JSON.stringify([table, folded]));
    return [...twins.values()].flatMap((equal) => {
      const [host = equal[0], ...others] = equal.filter(({ stages }) => stages);
      return [{ ...host, covers: equal.flatMap((proof) => (others.includes(proof) ? [] : proof.covers)) }, ...others];
    });
  });
}

function mergeCovers(covers: Cover[], partCounts: Map<string, number>): Cover[] {
  const merged = new Map<string, Cover>();
  for (const cover of covers) {
    const key = JSON.stringify([cover.claim, cover.when, cover.stage, !cover.parts]);
    const earlier = merged.get(key);
    if (!earlier) merged.set(key, { ...cover, parts: cover.parts?.slice() });
    else earlier.parts?.push(...cover.parts!);
  }
  return [...merged.values()].map(({ claim, parts, ...rest }) => ({
    claim,
    ...(parts && parts.length !== partCounts.get(claim) && { parts }),
    ...rest,
  }));
}
