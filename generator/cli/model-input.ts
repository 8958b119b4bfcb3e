// The protocol that a command line names, and what it asks of it.
import { selectClaims } from '../../shared/claims.js';
import type { Limits } from '../../shared/limits.js';
import { load, type Model } from '../formats/model.js';

/** `Arguments` and a `Job` both say this. */
export interface Asked {
  limits: Limits;
  /** Which protocol of a Scribble file. */
  protocol: string | undefined;
  claims: string[] | undefined;
  all: boolean;
}

export function loadModel(file: string, { limits, protocol }: Asked): Promise<Model> {
  return load(file, limits, { protocol });
}

/** The names of the claims that `--claim` and `--all` select, or nothing if neither is given. */
export function claimNames({ protocol }: Model, { claims, all }: Asked): string[] | undefined {
  return claims || all ? selectClaims(protocol, claims, all).map(({ name }) => name) : undefined;
}
