import { InputError } from './errors.js';

/** Bounds on untrusted input: a file's size and nesting, and the steps spent on a certificate. */
export type Limits = { bytes: number; depth: number; work: number };

export const DEFAULT_LIMITS: Readonly<Limits> = {
  bytes: 128 * 2 ** 20,
  depth: 1000,
  work: 200_000_000,
};

/** The limits that the flags `--max-bytes`, `--max-depth` and `--max-work` set. */
export function limitsFromFlags(flags: Record<string, unknown>): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of ['bytes', 'depth', 'work'] as const) {
    limits[name] = Number(flags[`max-${name}`] ?? limits[name]);
    const isPositive = limits[name] >= 1;
    if (!isPositive) throw new InputError(`--max-${name}`, '', 'must be a positive number');
  }
  return limits;
}
