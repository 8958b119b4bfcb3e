import type { CertificateDocument } from '../../shared/documents.js';
import { jsonLine, list, record, spaced } from '../support/json-text.js';

export function certificateText(certificate: CertificateDocument): string {
  const runs = list(record({ steps: list(spaced) }));
  const proofs = list(record({ covers: list(spaced), table: list(jsonLine) }));
  return `${record({ runs, proofs, nodes: list(jsonLine) })(certificate as never, 0)}\n`;
}
