import { fail, InputError, key, quote } from './errors.js';
import type { Limits } from './limits.js';
import { decodeText, NOT_UNICODE, placeOf } from './text.js';

const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// eslint-disable-next-line no-control-regex
const PLAIN_TEXT = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Parses strict JSON. Unlike JSON.parse alone, it refuses duplicate keys and deep nesting, and says where. */
export function parseJson(input: string | Uint8Array, limits: Limits): unknown {
  if (input.length > limits.bytes) fail('', `larger than the limit of ${limits.bytes} bytes (--max-bytes)`, 'bytes');
  const text = decodeText(input);
  scan(text, limits.depth);
  return JSON.parse(text);
}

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

  function string(): void {
    at++;
    while (skip(PLAIN_TEXT) && text[at] !== '"') if (!skip(ESCAPE)) expected('a valid escape or a closing quote');
    at++;
  }

  function label(seen: Set<string>): string {
    if (peek() !== '"') expected('a key in double quotes');
    const start = at;
    string();
    const name = JSON.parse(text.slice(start, at)) as string;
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
