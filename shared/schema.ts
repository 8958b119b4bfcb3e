import type { SchemaError, Validator } from '../schemas/validators.js';
import { fail, key, quote, unknownName } from './errors.js';

const TYPES: Record<string, string> = {
  array: 'a list',
  object: 'an object',
  string: 'text in double quotes',
  integer: 'a whole number',
  boolean: 'true or false',
};

const COMPLAINTS: Record<string, (params: SchemaError['params']) => string> = {
  required: ({ missingProperty }) => `the key "${missingProperty}" is missing`,
  type: ({ type }) =>
    `must be ${[type!]
      .flat()
      .map((name) => TYPES[name] ?? name)
      .join(' or ')}`,
  const: ({ allowedValue }) => `must be ${JSON.stringify(allowedValue)}`,
  minItems: ({ limit }) => (limit === 1 ? 'this list cannot be empty' : `this list needs ${limit} items`),
  maxItems: ({ limit }) => `this list can have only ${limit} items`,
  additionalItems: ({ limit }) => `this list can have only ${limit} items`,
  uniqueItems: () => 'an item stands twice in this list',
  minProperties: () => 'this object cannot be empty',
  minLength: () => 'a name cannot be empty',
  maxLength: ({ limit }) => `a name can have at most ${limit} characters`,
  minimum: ({ limit }) => `must be at least ${limit}`,
  maximum: ({ limit }) => `must be at most ${limit}`,
};

/** Runs a compiled schema and puts its first complaint in plain words. */
export function validate(value: unknown, format: string, validator: Validator): void {
  const header = (value ?? {}) as { format?: unknown; version?: unknown };
  if (typeof header.format === 'string' && header.format !== format) fail('/format', `expected "${format}"`);
  if (typeof header.version === 'number' && header.version !== 1) fail('/version', 'this release reads only version 1');
  if (validator(value)) return;

  // A claim is a name or an object. Of the two complaints about it, the one for its own type matters.
  const { errors } = validator;
  const error =
    errors.length > 1 && errors.at(-1)!.keyword === 'anyOf' && typeof errors[0].data !== 'string'
      ? errors.at(-2)!
      : errors[0];
  const { instancePath, keyword, message, data, params, parentSchema } = error;
  if (keyword === 'required' || keyword === 'additionalProperties') {
    // A missing key is most often a misspelt one, so a stray key is reported first.
    const keys = Object.keys(parentSchema.properties ?? {});
    const stray = Object.keys(data as object).find((name) => !keys.includes(name));
    if (stray !== undefined) fail(`${instancePath}/${key(stray)}`, unknownName('key', stray, keys));
  }
  if (params.allowedValues) fail(instancePath, unknownName('claim', data as string, params.allowedValues));
  fail(instancePath || '/', COMPLAINTS[keyword]?.(params) ?? message);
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
