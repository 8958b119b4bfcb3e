import type { CertificateDocument } from '../../shared/documents.js';
import { jsonLine, list, record, spaced } from '../support/json-text.js';

/** A certificate that decides nothing. */
export const EMPTY_CERTIFICATE: CertificateDocument = {
  format: 'fifocert-certificate',
  version: 1,
  channels: [],
  runs: [],
  proofs: [],
  nodes: [],
};

export function certificateText(certificate: CertificateDocument): string {
  const table = { table: list(jsonLine), folded: record({ nodes: list(jsonLine), blocked: list(jsonLine) }) };
  const runs = list(record({ steps: list(spaced), afterwards: record(table) }));
  const ranks = { steps: list(spaced), stages: list(record({ rows: list(jsonLine) })) };
  const proofs = list(record({ covers: list(spaced), ...table, ...ranks }));
  return `${record({ runs, proofs, nodes: list(jsonLine) })(certificate as never, 0)}\n`;
}
