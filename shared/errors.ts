import { located, unknownName } from './complaints.js';

type Limit = 'bytes' | 'depth' | 'work';

/** Input that is unreadable, malformed or past a limit. The message names the file, the place and the cause. */
export class InputError extends Error {
  /** `place` is `line:column`, a JSON pointer, or '' for the whole file. `limit` is the one that the input is past. */
  constructor(
    readonly file: string,
    readonly place: string,
    readonly reason: string,
    readonly limit?: Limit,
    readonly line = parseInt(place) || undefined,
  ) {
    const pointer = place.startsWith('/');
    const where = pointer ? ` at ${place}` : place && `:${place}`;
    super(printable(`${file}${where}: ${reason}${pointer && line ? ` (line ${line})` : ''}`));
  }
}

/** Refuses a place in the file that `inFile` is reading. */
export function fail(place: string, reason: string, limit?: Limit): never {
  throw new InputError('', place, reason, limit);
}

/** Runs a reader, and names the file in its errors. If it reads `json`, an error at a pointer also gets its line. */
export function inFile<T>(file: string, read: () => T, json?: string | Uint8Array): T {
  try {
    return read();
  } catch (error) {
    throw located(error, file, json);
  }
}

export const lookUp = <T>(known: Map<string, T>, name: string, what: string, place: string): T =>
  known.get(name) ?? fail(place, unknownName(what, name, known.keys()));

/** The index of each name in a list, which may have none twice. */
export function distinct(items: (string | { name: string })[], what: string, place: string): Map<string, number> {
  const indices = new Map<string, number>();
  for (const [index, name] of items.map((item) => (typeof item === 'string' ? item : item.name)).entries()) {
    if (indices.has(name)) fail(`${place}/${index}`, `duplicate ${what} ${quote(name)}`);
    indices.set(name, index);
  }
  return indices;
}

// eslint-disable-next-line no-control-regex
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g;
const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Escapes whatever could move the cursor, start a line or reorder text in a terminal. */
export const printable = (text: string): string => text.replace(UNSAFE, escaped);

/** A line for a terminal or a log. CI runners obey `##[` anywhere in a line, and `::` at its start. */
export const forLog = (line: string): string =>
  printable(line).replace(/(?<=#)#(?=\[|vso\[)|:(?=:)(?<=^\s*:)/gi, escaped);

export const quote = (text: string): string => printable(JSON.stringify(text.slice(0, 1100)));

/** A name as it is shown: bare if it cannot be mistaken for the text around it. */
export const show = (name: string): string => (/^[\w<>.+\-\u00c0-\u05ff]+$/.test(name) ? name : quote(name));

/** A key as a step of a JSON pointer. */
export const key = (name: string): string => name.replaceAll('~', '~0').replaceAll('/', '~1');

export { resembling, unknownName } from './complaints.js';
