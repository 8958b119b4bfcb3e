import { fail, quote } from './errors.js';
import type { Limits } from './limits.js';
import { decodeText, NOT_UNICODE, placeOf } from './text.js';

const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// eslint-disable-next-line no-control-regex
const PLAIN_TEXT = /[^"\\\x00-\x1f\ufffd]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Parses strict JSON. Unlike JSON.parse alone, it refuses duplicate keys and deep nesting, and says where. */
export function parseJson(input: string | Uint8Array, limits: Limits): unknown {
  if (input.length > limits.bytes) fail('', `larger than the limit of ${limits.bytes} bytes (--max-bytes)`);
  const text = decodeText(input);
  let at = 0;

  const stop = (reason: string, offset = at): never => fail(placeOf(text, offset), reason);

  function expected(what: string): never {
    if (text[at] === '/' || text[at] === '#') stop('JSON does not allow comments');
    if (text[at] === '\ufffd' || text[at] === '\0') stop(NOT_UNICODE);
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

  function key(seen: Set<string>): void {
    if (peek() !== '"') expected('a key in double quotes');
    const start = at;
    string();
    const name = JSON.parse(text.slice(start, at)) as string;
    if (seen.has(name)) stop(`duplicate key ${quote(name)}`, start);
    seen.add(name);
    if (peek() !== ':') expected('":"');
    at++;
  }

  function container(close: string, depth: number): void {
    if (depth > limits.depth) stop(`nested deeper than the limit of ${limits.depth} (--max-depth)`);
    const keys = close === '}' ? new Set<string>() : undefined;
    at++;
    while (peek() !== close) {
      if (keys) key(keys);
      value(depth);
      if (peek() === close) break;
      if (peek() !== ',') expected(`"," or "${close}"`);
      const comma = at++;
      if (peek() === close) stop('JSON does not allow a trailing comma', comma);
    }
    at++;
  }

  function value(depth: number): void {
    const first = peek();
    if (first === '"') string();
    else if (first === '{' || first === '[') container(first === '{' ? '}' : ']', depth + 1);
    else if (!skip(LITERAL)) expected('a JSON value');
  }

  value(0);
  if (peek() !== undefined) expected('the end of the file');
  return JSON.parse(text);
}
