/** The limit of `Limits` that an input is past, and the line of a place. */
type Details = { limit?: 'bytes' | 'depth' | 'work'; line?: number };

/** Input that is unreadable, malformed or past a limit. The message names the file, the place and the cause. */
export class InputError extends Error {
  readonly limit: Details['limit'];
  readonly line: Details['line'];

  /** `place` is `line:column`, a JSON pointer, or '' for the whole file. */
  constructor(
    readonly file: string,
    readonly place: string,
    readonly reason: string,
    { limit, line }: Details = {},
  ) {
    const pointer = place.startsWith('/');
    const where = pointer ? ` at ${place}` : place && `:${place}`;
    super(printable(`${file}${where}: ${reason}${pointer && line ? ` (line ${line})` : ''}`));
    this.limit = limit;
    this.line = line ?? (parseInt(place) || undefined);
  }
}

/** Refuses a place in the file that `inFile` is reading. */
export function fail(place: string, reason: string, limit?: Details['limit']): never {
  throw new InputError('', place, reason, { limit });
}

/** Runs a reader, and names the file in its errors. */
export function inFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    // A RangeError is the engine's own limit on a stack or a collection, met once ours have been raised.
    if (error instanceof RangeError) throw new InputError(file, '', `too large or too deep: ${error.message}`);
    throw error instanceof InputError && !error.file ? new InputError(file, error.place, error.reason, error) : error;
  }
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

export { resembling, unknownName } from './suggest.js';
