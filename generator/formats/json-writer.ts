import type { ProtocolDocument } from '../../shared/documents.js';
import { list, record, spaced, type Writer } from '../support/json-text.js';

export function protocolText(protocol: ProtocolDocument): string {
  const moves: Writer = (value: never[], depth) =>
    value.length > 1 ? list(spaced)(value as never, depth) : spaced(value);
  const machines = list(record({ states: record({}, moves) }));
  const alternatives = { never: list(spaced), canAlwaysReach: list(spaced), reachable: list(spaced) };
  const claim: Writer = (value: object, depth) =>
    typeof value === 'object' && Object.keys(alternatives).some((form) => form in value)
      ? record(alternatives)(value as never, depth)
      : spaced(value);
  return `${record({ channels: list(spaced), machines, claims: list(claim) })(protocol as never, 0)}\n`;
}
