import { fail } from './errors.js';
import { scan } from './json-faults.js';
import type { Limits } from './limits.js';
import { decodeText } from './text.js';

/** Parses strict JSON. Unlike JSON.parse alone, it refuses duplicate keys and deep nesting, and says where. */
export function parseJson(input: string | Uint8Array, limits: Limits): unknown {
  if (input.length > limits.bytes) fail('', `larger than the limit of ${limits.bytes} bytes (--max-bytes)`, 'bytes');
  const text = decodeText(input);
  let [depth, keys, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '\\') at++;
    else if (char === '"') inString = !inString;
    else if (inString) continue;
    else if (char === ':') keys++;
    else if (char === ']' || char === '}') depth--;
    else if ((char === '[' || char === '{') && ++depth > limits.depth) scan(text, limits.depth);
  }
  try {
    const value: unknown = JSON.parse(text);
    // Each key of the text has one colon, and a duplicate is a key that the value lacks.
    if (keysIn(value) === keys) return value;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  scan(text, limits.depth);
  fail('', 'not JSON');
}

function keysIn(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce<number>((sum, item) => sum + keysIn(item) + Number(!Array.isArray(value)), 0);
}
