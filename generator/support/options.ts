// What callers of the library pass, checked in one place. Types do not reach those who write JavaScript.
import { InputError } from '../../shared/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../../shared/limits.js';

export const RULES = ['auto', 'relations', 'sets'] as const;

/** Seconds for a call or a command that names no time-out. */
export const DEFAULT_TIMEOUT = 60;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isAtLeast = (least: number, value: unknown): boolean => typeof value === 'number' && value >= least;

type Expectation = [description: string, accepts: (value: unknown) => boolean];

const CALLBACK: Expectation = ['a function', (value) => value === null || typeof value === 'function'];

const EXPECTED: Record<string, Expectation> = {
  timeout: ['a number of seconds, 0 or more', (value) => isAtLeast(0, value)],
  budget: ['a number, 0 or more', (value) => isAtLeast(0, value)],
  threads: ['true or false', (value) => typeof value === 'boolean'],
  all: ['true or false', (value) => typeof value === 'boolean'],
  rule: [`one of ${RULES.join(', ')}`, (value) => RULES.some((rule) => rule === value)],
  claims: ['an array of names', (value) => Array.isArray(value) && value.every((name) => typeof name === 'string')],
  signal: ['an AbortSignal', (value) => value === null || (isRecord(value) && typeof value.aborted === 'boolean')],
  onProgress: CALLBACK,
  onFound: CALLBACK,
  onVerdicts: CALLBACK,
  onStats: CALLBACK,
  onWarning: CALLBACK,
  hint: [
    'a table from parseTable or loadTable',
    (value) => value === null || (isRecord(value) && typeof value.asHint === 'function'),
  ],
  limits: [
    `an object with numbers of 1 or more for ${Object.keys(DEFAULT_LIMITS).join(', ')}`,
    (value) =>
      isRecord(value) &&
      Object.entries(value).every(([name, limit]) => Object.hasOwn(DEFAULT_LIMITS, name) && isAtLeast(1, limit)),
  ],
};

/** Throws an InputError unless a call's model and options make sense. Gives the options with every limit set. */
export function validateCall<T extends object>(model: unknown, options: T): T & { limits: Limits } {
  if (!isRecord(model)) throw new InputError('model', '', 'must be a Model from load or parse, or a protocol document');
  if (!isRecord(options)) throw new InputError('options', '', 'must be an object');
  for (const [name, [description, accepts]] of Object.entries(EXPECTED)) {
    if (options[name] !== undefined && !accepts(options[name]))
      throw new InputError(`options.${name}`, '', `must be ${description}`);
  }
  return { ...options, limits: { ...DEFAULT_LIMITS, ...(options.limits as Partial<Limits> | undefined) } };
}
