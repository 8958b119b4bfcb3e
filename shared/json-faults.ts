// Where and why a text is not strict JSON. Nothing here runs on input that is accepted, and nothing here can accept one.
import { fail, key, quote } from './errors.js';

export const NOT_UNICODE = 'these bytes are neither UTF-8 nor UTF-16; save the file as UTF-8';

/** `line:column` of an offset, both counted from 1. */
export function placeOf(text: string, offset: number): string {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return `${line}:${offset - text.slice(0, offset).lastIndexOf('\n')}`;
}

const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// eslint-disable-next-line no-control-regex
const PLAIN_TEXT = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Refuses what is not strict JSON. Gives the offset of as much of the pointer `sought` as exists. */
export function scan(text: string, maxDepth: number, sought: string[] = []): number {
  let [at, found] = [0, 0];
  const stop = (reason: string, offset = at): never => fail(placeOf(text, offset), reason);
  const peek = (): string | undefined => (skip(/[ \n\t]*/y) ? text[at] : undefined);

  function expected(what: string): never {
    if (text[at] === '/' || text[at] === '#') stop('JSON does not allow comments');
    if (text[at] === '\0') stop(NOT_UNICODE);
    return stop(`expected ${what}, found ${at < text.length ? quote(text[at]) : 'the end of the file'}`);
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
    return skip(/[ \n\t]*:?/y) && text[at - 1] === ':' ? name : expected('":"');
  }

  function value(depth: number, onPath: boolean): unknown {
    const first = peek();
    if (onPath) found = at;
    if (first === '"') return string();
    if (first !== '{' && first !== '[') return skip(LITERAL) || expected('a JSON value');
    if (depth > maxDepth) fail(placeOf(text, at), `nested deeper than the limit of ${maxDepth} (--max-depth)`, 'depth');
    const [close, keys] = first === '{' ? ['}', new Set<string>()] : [']'];
    at++;
    for (let index = 0; peek() !== close; index++) {
      if (index > 0 && !skip(/,/y)) expected(`"," or "${close}"`);
      if (peek() === close) stop('JSON does not allow a trailing comma', text.lastIndexOf(',', at));
      const step = keys ? label(keys) : String(index);
      value(depth + 1, onPath && key(step) === sought[depth]);
    }
    at++;
  }

  value(1, sought.length > 0);
  return peek() === undefined ? found : expected('the end of the file');
}
