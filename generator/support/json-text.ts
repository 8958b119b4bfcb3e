// JSON laid out with one move, entry or node on each line so that they diff well.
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

export type Writer = (value: never, depth: number) => string;

export const list =
  (item: Writer): Writer =>
  (value: never[], depth) =>
    block(
      '[',
      value.map((element) => item(element, depth + 1)),
      ']',
      depth,
    );

export const record =
  (writers: Record<string, Writer>, others: Writer = spaced): Writer =>
  (value: object, depth) =>
    block(
      '{',
      fieldsOf(value, (item, key) => (Object.hasOwn(writers, key) ? writers[key] : others)(item, depth + 1)),
      '}',
      depth,
    );
