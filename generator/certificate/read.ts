import { check, type ClaimResult } from '../../checker/index.js';
import { decodeCertificate } from '../../shared/certificate.js';
import type { ClaimKind } from '../../shared/claims.js';
import type { CertificateDocument, Cover } from '../../shared/documents.js';
import { inFile } from '../../shared/in-file.js';
import { parseJson } from '../../shared/json.js';
import type { Limits } from '../../shared/limits.js';
import { readFile } from '../../shared/read-file.js';
import type { Protocol } from '../../shared/protocol.js';

/** A certificate file with the checker's verdicts on it. */
export interface Checked {
  bytes: Uint8Array;
  certificate: CertificateDocument;
  claims: ClaimResult[];
}

export async function checkFile(
  { protocol }: { protocol: Protocol },
  file: string,
  claims: readonly string[] | undefined,
  limits: Limits,
  rules?: readonly string[],
): Promise<Checked> {
  const bytes = await readFile(file, limits.bytes);
  const certificate = inFile(file, () => parseJson(bytes, limits)) as CertificateDocument;
  const decoded = inFile(file, () => decodeCertificate(certificate), bytes);
  const results = check(protocol, decoded, { claims, rules, limits, file });
  return { bytes, certificate: withStagesNamed(certificate, results), claims: results };
}

/**
 * Whoever takes a certificate apart must know which covers need its ranks. But one that does may leave stage 0 unsaid, and
 * the checker pays no heed to the stage of one that does not.
 */
function withStagesNamed(certificate: CertificateDocument, results: ClaimResult[]): CertificateDocument {
  const ranked = new Set(results.filter(({ rules }) => rules?.includes('ranks')).map(({ name }) => name));
  const named = ({ stage = 0, ...cover }: Cover): Cover => (ranked.has(cover.claim) ? { ...cover, stage } : cover);
  return { ...certificate, proofs: certificate.proofs.map((proof) => ({ ...proof, covers: proof.covers.map(named) })) };
}

/** What the checker says of a claim for which a certificate has nothing. */
export function undecided(name: string, kind: ClaimKind): ClaimResult {
  return { name, verdict: 'unknown', kind, rules: [] };
}

export function isDecided({ verdict }: ClaimResult): boolean {
  return verdict === 'proved' || verdict === 'refuted';
}
