// The one error for bad input, and the checks of names that every reader needs.
import { printable, quote } from './quoting.js';
import { unknownName } from './suggestions.js';

export { forLog, key, printable, quote, show } from './quoting.js';
export { resembling, unknownName } from './suggestions.js';

type Limit = 'bytes' | 'depth' | 'work';

/** Input that is unreadable, malformed or past a limit. */
export class InputError extends Error {
  /**
   * `place` is `line:column`, a JSON pointer, or '' for the whole file. `limit` is the one that the
   * input is past.
   */
  constructor(
    readonly file: string,
    readonly place: string,
    readonly reason: string,
    readonly limit?: Limit,
    readonly line = parseInt(place) || undefined,
  ) {
    super(printable(messageOf(file, place, reason, line)));
  }
}

function messageOf(file: string, place: string, reason: string, line?: number): string {
  if (place === '') return `${file}: ${reason}`;
  if (!place.startsWith('/')) return `${file}:${place}: ${reason}`;
  return `${file} at ${place}: ${reason}${line ? ` (line ${line})` : ''}`;
}

/** Refuses a place in the file that `inFile` is reading. */
export function fail(place: string, reason: string, limit?: Limit): never {
  throw new InputError('', place, reason, limit);
}

/** What a name stands for. Refuses a name that is not known. */
export function lookUp<T>(known: Map<string, T>, name: string, what: string, place: string): T {
  return known.get(name) ?? fail(place, unknownName(what, name, known.keys()));
}

/** The index of each name in a list. Refuses a list that has a name twice. */
export function distinct(
  items: (string | { name: string })[],
  what: string,
  place: string,
): Map<string, number> {
  const indices = new Map<string, number>();
  for (const [index, item] of items.entries()) {
    const name = typeof item === 'string' ? item : item.name;
    if (indices.has(name)) fail(`${place}/${index}`, `duplicate ${what} ${quote(name)}`);
    indices.set(name, index);
  }
  return indices;
}
