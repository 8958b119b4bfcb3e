// Where and why a file has been refused. Nothing here runs on input that is accepted, and nothing here can accept one.
import type { SchemaError } from '../schemas/validators.js';
import WORDING from '../schemas/wording.json' with { type: 'json' };
import { fail, InputError, key, quote, unknownName } from './errors.js';
import { decodeText, NOT_UNICODE, placeOf } from './text.js';

/** Puts a validator's first complaint in plain words. */
export function complain(value: unknown, format: string, errors: SchemaError[]): never {
  const header = (value ?? {}) as { format?: unknown; version?: unknown };
  if (typeof header.format === 'string' && header.format !== format) fail('/format', `expected "${format}"`);
  if (Number(header.version) > 2) fail('/version', 'this release reads only versions 1 and 2');
  // A claim is a name or an object. Of the two complaints about it, the one for its own type matters.
  const isObject = errors.at(-1)?.keyword === 'anyOf' && typeof errors[0].data !== 'string';
  const { instancePath: at, keyword, message, data, params, parentSchema } = errors[isObject ? errors.length - 2 : 0];
  if (keyword === 'required' || keyword === 'additionalProperties') {
    // A missing key is most often a misspelt one, so a stray key is reported first.
    const keys = Object.keys(parentSchema.properties ?? {});
    const stray = Object.keys(data as object).find((name) => !keys.includes(name));
    if (stray !== undefined) fail(`${at}/${key(stray)}`, unknownName('key', stray, keys));
  }
  if (params.allowedValues && at !== '/version') fail(at, unknownName('claim', String(data), params.allowedValues));
  const detail = String(params.limit ?? params.missingProperty ?? params.type ?? params.allowedValue);
  const wording: Record<string, string | undefined> = WORDING;
  fail(at || '/', wording[`${keyword} ${detail}`] ?? wording[keyword]?.replace('$', detail) ?? message);
}

export function findFault(text: string, maxDepth: number): never {
  scan(text, maxDepth);
  fail('', 'not JSON');
}

const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// eslint-disable-next-line no-control-regex
const PLAIN_TEXT = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Runs a reader of this JSON text, and gives its errors at a pointer their line. */
export function withLines<T>(input: string | Uint8Array, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError && error.place.startsWith('/'))) throw error;
    const text = decodeText(input);
    const line = parseInt(placeOf(text, scan(text, Infinity, error.place.split('/'))));
    throw new InputError(error.file, error.place, error.reason, { limit: error.limit, line });
  }
}

/** Refuses what is not strict JSON. Gives the offset of as much of the pointer `sought` as exists. */
function scan(text: string, maxDepth: number, sought: string[] = []): number {
  let found = 0;
  let at = 0;

  const stop = (reason: string, offset = at): never => fail(placeOf(text, offset), reason);

  function expected(what: string): never {
    if (text[at] === '/' || text[at] === '#') stop('JSON does not allow comments');
    if (text[at] === '\0') stop(NOT_UNICODE);
    return stop(`expected ${what}, found ${at < text.length ? quote(text[at]) : 'the end of the file'}`);
  }

  function peek(): string | undefined {
    while (text[at] === ' ' || text[at] === '\n' || text[at] === '\t') at++;
    return text[at];
  }

  function skip(pattern: RegExp): boolean {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  }

  function string(): string {
    const start = at++;
    while (skip(PLAIN_TEXT) && text[at] !== '"') if (!skip(ESCAPE)) expected('a valid escape or a closing quote');
    return text.slice(start, ++at);
  }

  function label(seen: Set<string>): string {
    if (peek() !== '"') expected('a key in double quotes');
    const [start, name] = [at, JSON.parse(string()) as string];
    if (seen.has(name)) stop(`duplicate key ${quote(name)}`, start);
    seen.add(name);
    if (peek() !== ':') expected('":"');
    at++;
    return name;
  }

  function container(close: string, depth: number, onPath: boolean): void {
    if (depth > maxDepth) fail(placeOf(text, at), `nested deeper than the limit of ${maxDepth} (--max-depth)`, 'depth');
    const keys = close === '}' ? new Set<string>() : undefined;
    at++;
    for (let index = 0; peek() !== close; index++) {
      const step = keys ? label(keys) : index;
      value(depth, onPath && key(String(step)) === sought[depth]);
      if (peek() === close) break;
      if (peek() !== ',') expected(`"," or "${close}"`);
      const comma = at++;
      if (peek() === close) stop('JSON does not allow a trailing comma', comma);
    }
    at++;
  }

  function value(depth: number, onPath: boolean): void {
    const first = peek();
    if (onPath) found = at;
    if (first === '"') string();
    else if (first === '{' || first === '[') container(first === '{' ? '}' : ']', depth + 1, onPath);
    else if (!skip(LITERAL)) expected('a JSON value');
  }

  value(0, sought.length > 0);
  if (peek() !== undefined) expected('the end of the file');
  return found;
}
