import { check, type ClaimResult } from '../../checker/index.js';
import { decodeCertificate } from '../../shared/certificate.js';
import type { CertificateDocument } from '../../shared/documents.js';
import { inFile } from '../../shared/errors.js';
import { parseJson, withLines } from '../../shared/json.js';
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
): Promise<Checked> {
  const bytes = await readFile(file, limits.bytes);
  const certificate = inFile(file, () => parseJson(bytes, limits)) as CertificateDocument;
  const decoded = inFile(file, () => withLines(bytes, () => decodeCertificate(certificate)));
  return { bytes, certificate, claims: check(protocol, decoded, { claims, limits, file }) };
}

export function isDecided({ verdict }: ClaimResult): boolean {
  return verdict === 'proved' || verdict === 'refuted';
}
