import type { Validator } from '../schemas/validators.js';
import { fail, key, quote, unknownName } from './errors.js';

/** Runs a compiled schema and puts its first complaint in plain words. */
export function validate(value: unknown, format: string, validator: Validator): void {
  const header = (value ?? {}) as { format?: unknown; version?: unknown };
  if (typeof header.format === 'string' && header.format !== format) fail('/format', `expected "${format}"`);
  if (typeof header.version === 'number' && header.version !== 1) fail('/version', 'this release reads only version 1');
  if (validator(value)) return;

  const { instancePath, keyword, message, data, params, parentSchema } = validator.errors[0];
  if (keyword === 'required' || keyword === 'additionalProperties') {
    // A missing key is most often a misspelt one, so a stray key is reported first.
    const keys = Object.keys(parentSchema.properties ?? {});
    const stray = Object.keys(data as object).find((name) => !keys.includes(name));
    if (stray !== undefined) fail(`${instancePath}/${key(stray)}`, unknownName('key', stray, keys));
  }
  if (params.allowedValues) fail(instancePath, unknownName('claim', data as string, params.allowedValues));
  fail(instancePath || '/', keyword === 'const' ? `must be ${JSON.stringify(params.allowedValue)}` : message);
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
