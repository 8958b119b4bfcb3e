// Why a file fails its schema, in words. Nothing here runs on input that is accepted.
import type { SchemaError } from '../schemas/validators.js';
import WORDING from '../schemas/wording.json' with { type: 'json' };
import { fail, key, unknownName } from './errors.js';

const SENTENCES: Record<string, string | undefined> = WORDING.complaints;

/** Throws an InputError that puts a validator's first complaint in plain words. */
export function complain(errors: SchemaError[]): never {
  const { instancePath: place, keyword, message, data, params, parentSchema } = mainFault(errors);
  if (keyword === 'required' || keyword === 'additionalProperties') {
    // A missing key is most often a misspelt one, so a stray key is reported first.
    const keys = Object.keys(parentSchema.properties ?? {});
    const stray = Object.keys(data as object).find((name) => !keys.includes(name));
    if (stray !== undefined) fail(`${place}/${key(stray)}`, unknownName('key', stray, keys));
  }
  if (parentSchema.$comment) fail(place, parentSchema.$comment);
  if (params.allowedValues && place !== '/version') {
    fail(place, unknownName('claim', String(data), params.allowedValues));
  }
  const detail = String(
    params.limit ?? params.missingProperty ?? params.type ?? params.allowedValue,
  );
  const sentence = SENTENCES[`${keyword} ${detail}`] ?? SENTENCES[keyword]?.replace('$', detail);
  fail(place || '/', sentence ?? message);
}

/**
 * A claim is a name or an object. Of the two complaints about one, that for its own type matters.
 */
function mainFault(errors: SchemaError[]): SchemaError {
  const isAboutObject = errors.at(-1)?.keyword === 'anyOf' && typeof errors[0].data !== 'string';
  return isAboutObject ? errors.at(-2)! : errors[0];
}
