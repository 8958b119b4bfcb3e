// Why a file has been refused, in words. Nothing here runs on input that is accepted, and nothing here can accept one.
import type { SchemaError } from '../schemas/validators.js';
import WORDING from '../schemas/wording.json' with { type: 'json' };
import { fail, InputError, key, quote } from './errors.js';
import { placeOf, scan } from './json-faults.js';
import { decodeText } from './text.js';

/** Puts a validator's first complaint in plain words. */
export function complain(errors: SchemaError[]): never {
  // A claim is a name or an object. Of the two complaints about it, the one for its own type matters.
  const isObject = errors.at(-1)?.keyword === 'anyOf' && typeof errors[0].data !== 'string';
  const { instancePath: at, keyword, message, data, params, parentSchema } = errors[isObject ? errors.length - 2 : 0];
  if (keyword === 'required' || keyword === 'additionalProperties') {
    // A missing key is most often a misspelt one, so a stray key is reported first.
    const keys = Object.keys(parentSchema.properties ?? {});
    const stray = Object.keys(data as object).find((name) => !keys.includes(name));
    if (stray !== undefined) fail(`${at}/${key(stray)}`, unknownName('key', stray, keys));
  }
  if (parentSchema.$comment) fail(at, parentSchema.$comment);
  if (params.allowedValues && at !== '/version') fail(at, unknownName('claim', String(data), params.allowedValues));
  const detail = String(params.limit ?? params.missingProperty ?? params.type ?? params.allowedValue);
  const wording: Record<string, string | undefined> = WORDING.complaints;
  fail(at || '/', wording[`${keyword} ${detail}`] ?? wording[keyword]?.replace('$', detail) ?? message);
}

/** An error of a reader, with the file's name and, at a pointer into its `json`, the line. */
export function located(error: unknown, file: string, json?: string | Uint8Array): unknown {
  // A RangeError is the engine's own limit on a stack or a collection, met once ours have been raised.
  if (error instanceof RangeError) return new InputError(file, '', `too large or too deep: ${error.message}`);
  if (!(error instanceof InputError) || error.file) return error;
  const text = json && error.place.startsWith('/') && decodeText(json);
  const line = text ? parseInt(placeOf(text, scan(text, Infinity, error.place.split('/')))) : error.line;
  return new InputError(file, error.place, error.reason, error.limit, line);
}

/** The edits, or swaps of neighbours, that turn one text into another. */
function distance(a: string, b: string): number {
  const rows = [[...Array(b.length + 1).keys()]];
  for (let i = 1; i <= a.length; i++) {
    const [above, row] = [rows[i - 1], (rows[i] = [i])];
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + Number(a[i - 1] !== b[j - 1]), swap);
    }
  }
  return rows[a.length][b.length];
}

/** The known name, among the first few thousand, that is nearest to this one: at most one edit in three letters. */
export function resembling(name: string, known: Iterable<string>): string | undefined {
  const edits = (other: string): number => distance(name.slice(0, 40).toLowerCase(), other.slice(0, 40).toLowerCase());
  const isNear = (other: string): boolean => 3 * edits(other) <= Math.min(Math.max(name.length, other.length), 12);
  const near = [...known].slice(0, 5000).filter(isNear);
  return near.reduce((best, other) => (edits(other) < edits(best) ? other : best), near[0]);
}

export function unknownName(what: string, name: string, known: Iterable<string>): string {
  const near = resembling(name, known);
  return `unknown ${what} ${quote(name)}${near ? `; did you mean ${quote(near)}?` : ''}`;
}
