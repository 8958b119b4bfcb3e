// The two JSON formats, laid out with one move, entry or node on each line so that they diff well.
import type { CertificateDocument, ProtocolDocument } from '../../shared/documents.js';
import { printable } from '../../shared/errors.js';

/** JSON on one line, in which no character can disturb a terminal. */
export function jsonLine(value: unknown): string {
  return printable(JSON.stringify(value));
}

/** Like `jsonLine`, with spaces for people to read and edit it. */
export function spaced(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(spaced).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return jsonLine(value);
  const fields = fieldsOf(value, spaced);
  return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
}

function fieldsOf(value: object, write: (item: never, key: string) => string): string[] {
  const present = Object.entries(value).filter(([, item]) => item !== undefined);
  return present.map(([key, item]) => `${jsonLine(key)}: ${write(item as never, key)}`);
}

function block(open: string, lines: string[], close: string, depth: number): string {
  const indent = '  '.repeat(depth);
  return lines.length === 0 ? open + close : `${open}\n${indent}  ${lines.join(`,\n${indent}  `)}\n${indent}${close}`;
}

type Writer = (value: never, depth: number) => string;

const list =
  (item: Writer): Writer =>
  (value: never[], depth) =>
    block(
      '[',
      value.map((element) => item(element, depth + 1)),
      ']',
      depth,
    );

const record =
  (writers: Record<string, Writer>, others: Writer = spaced): Writer =>
  (value: object, depth) =>
    block(
      '{',
      fieldsOf(value, (item, key) => (Object.hasOwn(writers, key) ? writers[key] : others)(item, depth + 1)),
      '}',
      depth,
    );

export function certificateText(certificate: CertificateDocument): string {
  const runs = list(record({ steps: list(spaced) }));
  const proofs = list(record({ covers: list(spaced), table: list(jsonLine) }));
  return `${record({ runs, proofs, nodes: list(jsonLine) })(certificate as never, 0)}\n`;
}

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
