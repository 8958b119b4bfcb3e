import type { CertificateDocument, Proof, Rows } from '../../shared/documents.js';

export const NAMES_IN_A_STEP = 5;
const NAMES_IN_A_NODE = 6;
const NAMES_IN_A_PIECE = 4;

/** The claims that a certificate speaks of, the one that takes the least room first. */
export function smallestFirst({ proofs, runs }: CertificateDocument): string[] {
  const sizes = new Map<string, number>();
  const add = (claim: string, size: number): unknown => sizes.set(claim, (sizes.get(claim) ?? 0) + size);
  for (const { claim, steps, afterwards } of runs)
    add(claim, NAMES_IN_A_STEP * steps.length + (afterwards ? tableSize(afterwards) : 0));
  for (const proof of proofs) {
    for (const claim of new Set(proof.covers.map((cover) => cover.claim))) add(claim, tableSize(proof));
    const ranked = proof.covers.filter(({ stage }) => stage !== undefined);
    for (const claim of new Set(ranked.map((cover) => cover.claim))) add(claim, ranksSize(proof));
  }
  return [...sizes].sort((a, b) => a[1] - b[1]).map(([claim]) => claim);
}

function tableSize({ machines, table, folded }: Rows): number {
  return table.length * (machines.length + 1) + NAMES_IN_A_NODE * (folded?.nodes.length ?? 0);
}

function ranksSize({ stages = [] }: Proof): number {
  return stages.flatMap(({ rows }) => rows).reduce((sum, [, pieces]) => sum + NAMES_IN_A_PIECE * pieces.length, 0);
}
