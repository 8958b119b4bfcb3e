// Which claims a caller has asked of a model, on the command line or through the library.
import { selectClaims } from '../../shared/claims.js';
import { UNHANDLED } from './authored.js';
import type { Model } from './model.js';

type Asked = { claims?: readonly string[]; all?: boolean };

/** What `--claim` names. A model's machines stop where a range or an assertion fails, so those come with any claim. */
export function namedClaims({ authored }: Model, { claims }: Asked): string[] | undefined {
  return claims && [...claims, ...(authored?.stops ?? [])];
}

/** The names of the claims that `--claim` and `--all` select, or nothing if neither is given. */
export function claimNames(model: Model, asked: Asked): string[] | undefined {
  const named = namedClaims(model, asked);
  if (!named && !asked.all) return undefined;
  const names = selectClaims(model.protocol, named, asked.all).map(({ name }) => name);
  // The built-in claim would take a message that waits on purpose for a fault.
  const standIn = model.authored && model.protocol.claims.some(({ name }) => name === UNHANDLED);
  return standIn ? [...new Set(names.map((name) => (name === 'no-unexpected-message' ? UNHANDLED : name)))] : names;
}
