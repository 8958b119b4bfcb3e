import { InputError } from '../../checker/index.ts';
import type { Random } from '../support/random.ts';

/** Says whether the input was accepted, and throws if it finds a fault. */
export type Target = (random: Random) => boolean;

/** The only way to refuse is an InputError that names the file, on one printable line. */
export function accepts(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch (error) {
    if (
      error instanceof InputError &&
      /^input\P{Cc}+$/u.test(error.message) &&
      !error.message.includes('too large or too deep')
    )
      return false;
    throw error;
  }
}
