import { Ajv } from 'ajv';
import { Malformed, wellFormed } from './faults.ts';

// Without `unicode`, lengths count UTF-16 code units.
const ajv = new Ajv({ strict: false, unicode: false, logger: false });

/** In valid JSON, a colon outside a string follows a key. */
const keysWritten = (text: string): number => text.replace(/"(?:[^"\\]|\\.)*"/g, '').split(':').length - 1;

function keysKept(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const children = Object.values(value);
  return children.reduce((sum: number, child) => sum + keysKept(child), Array.isArray(value) ? 0 : children.length);
}

function strictJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    throw new Malformed('not JSON');
  }
}

export function readerFor<T>(schema: object): (text: string) => T {
  const fits = ajv.compile<T>(schema);
  return (text) => {
    const value = strictJson(text);
    wellFormed(keysKept(value) === keysWritten(text), 'a duplicate key');
    wellFormed(fits(value), 'fails the schema');
    return value;
  };
}
