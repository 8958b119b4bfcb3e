// Which claims a caller has asked of a model, on the command line or through the library.
import { type Claim, selectClaims } from '../../shared/claims.js';
import { UNHANDLED } from './authored.js';
import type { Model } from './model.js';

type Asked = { claims?: readonly string[]; all?: boolean };

/** What `--claim` names. A model's machines stop where a range or an assertion fails, so those come with any claim. */
export function namedClaims({ authored }: Model, { claims }: Asked): string[] | undefined {
  return claims && [...claims, ...(authored?.stops ?? [])];
}

/** The claims that `--claim` and `--all` select or, if neither is given, the protocol's own. */
export function askedClaims(model: Model, asked: Asked): Claim[] {
  const named = namedClaims(model, asked);
  if (!named && !asked.all) return model.protocol.claims;
  const selected = selectClaims(model.protocol, named, asked.all);
  // The built-in claim would take a message that waits on purpose for a fault.
  const standIn = model.authored && model.protocol.claims.find(({ name }) => name === UNHANDLED);
  if (!standIn) return selected;
  return [...new Set(selected.map((claim) => (claim.name === 'no-unexpected-message' ? standIn : claim)))];
}

/** The names of those claims, as the checker takes them. */
export function claimNames(model: Model, asked: Asked): string[] {
  return askedClaims(model, asked).map(({ name }) => name);
}

/** Some of the asked claims, with the ranges and assertions that come with any claim of a model. */
export function withStops({ protocol, authored }: Model, claims: Claim[]): Claim[] {
  const stops = (authored?.stops ?? []).flatMap((stop) => protocol.claims.filter(({ name }) => name === stop));
  return [...new Set([...claims, ...stops])];
}
