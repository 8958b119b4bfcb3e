import type { ProtocolDocument } from '../../shared/documents.js';
import { list, record, spaced, type Writer } from '../support/json-text.js';

export function protocolText(protocol: ProtocolDocument): string {
  const moves: Writer = (value: never[], depth) =>
    value.length > 1 ? list(spaced)(value as never, depth) : spaced(value);
  const machines = list(record({ states: record({}, moves) }));
  const claim: Writer = (value: object, depth) =>
    typeof value === 'object' && 'never' in value
      ? record({ never: list(spaced) })(value as never, depth)
      : spaced(value);
  return `${record({ channels: list(spaced), machines, claims: list(claim) })(protocol as never, 0)}\n`;
}
