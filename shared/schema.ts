import type { Validator } from '../schemas/validators.js';
import { complain } from './complaints.js';
import { fail, quote, unknownName } from './errors.js';

export function validate(value: unknown, format: string, validator: Validator): void {
  if (!validator(value)) complain(value, format, validator.errors);
}

export function requireDistinct(items: (string | { name: string })[], what: string, place: string): void {
  const seen = new Set<string>();
  for (const [index, item] of items.entries()) {
    const name = typeof item === 'string' ? item : item.name;
    if (seen.has(name)) fail(`${place}/${index}`, `duplicate ${what} ${quote(name)}`);
    seen.add(name);
  }
}

export function lookUp<T>(known: Map<string, T>, name: string, what: string, place: string): T {
  return known.get(name) ?? fail(place, unknownName(what, name, known.keys()));
}
