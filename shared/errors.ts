/** Input that is unreadable, malformed or past a limit. The message names the file, the place and the cause. */
export class InputError extends Error {
  /** `place` is `line:column`, a JSON pointer, or '' for the whole file. */
  constructor(
    readonly file: string,
    readonly place: string,
    readonly reason: string,
  ) {
    super(printable(`${file}${place.startsWith('/') ? ` at ${place}` : place && `:${place}`}: ${reason}`));
  }
}

/** Refuses a place in the file that `inFile` is reading. */
export function fail(place: string, reason: string): never {
  throw new InputError('', place, reason);
}

/** Runs a reader, and names the file in its errors. */
export function inFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    // A RangeError is the engine's own limit on a stack or a collection, met once ours have been raised.
    if (error instanceof RangeError) throw new InputError(file, '', `too large or too deep: ${error.message}`);
    throw error instanceof InputError && !error.file ? new InputError(file, error.place, error.reason) : error;
  }
}

/** Escapes whatever could move the cursor, start a line or reorder text in a terminal. */
export function printable(text: string): string {
  // eslint-disable-next-line no-control-regex
  const unsafe = /[\x00-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ufffd-\uffff]/g;
  return text.replace(unsafe, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export const quote = (text: string): string => printable(JSON.stringify(text.slice(0, 1100)));

/** A name as it is shown: bare if it cannot be mistaken for the text around it. */
export const show = (name: string): string => (/^[\w<>.+\-\u00c0-\u05ff]+$/.test(name) ? name : quote(name));

/** A key as a step of a JSON pointer. */
export const key = (name: string): string => name.replaceAll('~', '~0').replaceAll('/', '~1');

/** Says that a name is unknown, and suggests the known name that shares the most pairs of letters with it. */
export function unknownName(what: string, name: string, known: Iterable<string>): string {
  const letters = (text: string): string[] => [...` ${text.slice(0, 100).toLowerCase()} `];
  const pairs = (text: string): string[] => letters(text).flatMap((letter, at, all) => [letter, letter + all[at + 1]]);
  const wanted = new Set(pairs(name));
  const score = (text: string): number => pairs(text).filter((p) => wanted.has(p)).length / (text + name).length;
  const best = [...known].reduce((best, other) => (best && score(best) >= score(other) ? best : other), '');
  return `unknown ${what} ${quote(name)}${best && `; did you mean ${quote(best)}?`}`;
}
