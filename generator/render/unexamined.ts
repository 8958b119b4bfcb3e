// The protocol's own claims that `--claim` leaves out. The checker's note names only the default ones.
import type { Claim } from '../../shared/claims.js';
import { DEFAULT_CLAIMS } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { listed } from '../support/listed.js';

/** The names of the protocol's claims that are neither default ones nor among `examined`. */
export function ownNotExamined({ claims }: { claims: Claim[] }, examined: readonly { name: string }[]): string[] {
  const taken = new Set(examined.map(({ name }) => name));
  const isDefault = ({ kind }: Claim): boolean => DEFAULT_CLAIMS.some((name) => name === kind);
  return claims.filter((claim) => !isDefault(claim) && !taken.has(claim.name)).map(({ name }) => name);
}

/** What a note says of such claims, if there are any. */
export function describeOwn(names: string[] = []): string[] {
  return names.length > 0 ? [`${listed(names.map(show))} (the protocol's own, which --claim leaves out)`] : [];
}

export const ownNote = (names?: string[]): string[] => describeOwn(names).map((text) => `note: not examined: ${text}`);
