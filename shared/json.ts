// Strict JSON. Unlike JSON.parse alone, this refuses duplicate keys, which two readers may resolve
// differently, and deep nesting.
import { fail } from './errors.js';
import { refuseJson } from './json-faults.js';
import type { Limits } from './limits.js';
import { decodeText } from './text.js';

export function parseJson(input: string | Uint8Array, limits: Limits): unknown {
  if (input.length > limits.bytes) {
    fail('', `larger than the limit of ${limits.bytes} bytes (--max-bytes)`, 'bytes');
  }
  const text = decodeText(input);
  const { deepest, colons } = outlineOf(text);
  if (deepest > limits.depth) refuseJson(text, limits.depth);

  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    if (error instanceof SyntaxError) refuseJson(text, limits.depth);
    throw error;
  }
  // Each key of the text has one colon, and a duplicate is a key that the value lacks.
  if (countKeys(value) !== colons) refuseJson(text, limits.depth);
  return value;
}

/** The greatest nesting of a text, and the number of its colons outside strings. */
function outlineOf(text: string): { deepest: number; colons: number } {
  let depth = 0;
  let deepest = 0;
  let colons = 0;
  let isInString = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '\\') at++;
    else if (char === '"') isInString = !isInString;
    else if (isInString) continue;
    else if (char === ':') colons++;
    else if (char === ']' || char === '}') depth--;
    else if (char === '[' || char === '{') {
      depth++;
      deepest = Math.max(deepest, depth);
    }
  }
  return { deepest, colons };
}

/** The number of keys in all the objects of a value. */
function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const items: unknown[] = Object.values(value);
  let count = Array.isArray(value) ? 0 : items.length;
  for (const item of items) count += countKeys(item);
  return count;
}
