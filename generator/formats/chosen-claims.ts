// Which claims an export carries.
import type { Claim } from '../../shared/claims.js';
import { BUILT_IN_CLAIMS, type BuiltInClaim, CLASSIC_CLAIMS, DEFAULT_CLAIMS } from '../../shared/documents.js';
import type { ProtocolDocument } from '../../shared/documents.js';
import { fail, quote } from '../../shared/errors.js';

/** Why a format cannot express a claim among some others, or nothing if it can. */
export type Obstacle = (claim: Claim, all: Claim[]) => string | undefined;

/** The obstacle of a tool that looks for bad states. `ifReachable` says why it cannot look for good ones, if so. */
export function safetyOnly(tool: string, ifReachable: (alone: boolean) => string | undefined): Obstacle {
  return ({ kind }, all) => {
    switch (kind) {
      case 'deadlock-free':
      case 'never-stuck':
      case 'no-unspecified-reception':
      case 'no-unexpected-message':
      case 'pattern':
        return undefined;
      case 'reachable':
        return ifReachable(all.length === 1);
      case 'progress':
      case 'eventual-reception':
      case 'can-finish':
      case 'canAlwaysReach':
        return `says "can always", which ${tool} cannot express`;
    }
  };
}

export const nameOf = (claim: NonNullable<ProtocolDocument['claims']>[number]): string =>
  typeof claim === 'string' ? claim : claim.name;

/** Leaves out the default claims that a format cannot express, and refuses any such claim that somebody has `named`. */
export function expressible(
  claims: Claim[],
  named: Set<string>,
  obstacle?: Obstacle,
): { kept: Claim[]; leftOut: string[] } {
  const kept = claims.filter((claim) => !obstacle?.(claim, claims));
  const others = claims.filter((claim) => obstacle?.(claim, claims));
  const refused = kept.length === 0 ? others[0] : others.find(({ name }) => named.has(name));
  if (refused) fail('', `the claim ${quote(refused.name)} ${obstacle!(refused, claims)}; choose claims with --claim`);
  return { kept, leftOut: others.map(({ name }) => name) };
}

export const describeLeftOut = (names: string[]): string =>
  `left out, since this format cannot say "can always": ${names.join(', ')}`;

const isIn = (names: readonly string[], name: string): boolean => names.includes(name);

/** The protocol with exactly these claims. It moves to version 2 only if one of them needs that. */
export function withClaims(document: ProtocolDocument, claims: Claim[]): ProtocolDocument {
  const listed = new Map(document.claims?.map((claim) => [nameOf(claim), claim]));
  const sources = claims.map(({ name }) => listed.get(name) ?? (name as BuiltInClaim));
  const newer = sources.find((source) => typeof source === 'string' && !isIn(CLASSIC_CLAIMS, source));
  if (document.version === 1 && !newer) return { ...document, claims: sources };

  const clash = sources.find((source) => typeof source !== 'string' && isIn(BUILT_IN_CLAIMS, source.name));
  if (clash)
    fail('', `version 2 is needed, in which the protocol's own claim ${quote(nameOf(clash))} needs another name`);
  const besides = sources.filter((source) => !isIn(DEFAULT_CLAIMS, nameOf(source)));
  const except = DEFAULT_CLAIMS.filter((name) => !sources.includes(name));
  const unlessEmpty = <T>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined);
  return { ...document, version: 2, claims: unlessEmpty(besides), except: unlessEmpty(except) };
}
