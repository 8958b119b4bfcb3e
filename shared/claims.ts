// Which claims a protocol makes, and which of them a command is about.
import { type Alternative, AlternativeReader } from './alternatives.js';
import {
  BUILT_IN_CLAIMS,
  type BuiltInClaim,
  CLASSIC_CLAIMS,
  DEFAULT_CLAIMS,
  type PatternDocument,
  type ProtocolDocument,
} from './documents.js';
import { distinct, fail, InputError, lookUp, quote } from './errors.js';
import { inFile } from './in-file.js';
import type { System } from './machines.js';

export type { Alternative };

/** A built-in claim has no alternatives. */
export type Claim = { name: string; kind: ClaimKind; alternatives: Alternative[] };

/** A `pattern` claims that no reachable global state matches one of its alternatives. */
export type ClaimKind = BuiltInClaim | 'pattern' | 'canAlwaysReach' | 'reachable';

/** The keys of which a named claim has exactly one. All but the first two make a `pattern`. */
const FORMS = [
  'canAlwaysReach',
  'reachable',
  'never',
  'notStable',
  'cannotArrive',
  'halfDuplex',
  'bound',
] as const;

function builtIn(name: BuiltInClaim): Claim {
  return { name, kind: name, alternatives: [] };
}

/** Of two claims with one name, the later counts, in the place of the earlier. */
function byName(claims: Claim[]): Map<string, Claim> {
  return new Map(claims.map((claim) => [claim.name, claim]));
}

/** Version 1 has the claims that it lists. Version 2 also has the default ones that it keeps. */
export function decodeClaims(
  document: ProtocolDocument,
  system: System,
  maxDepth: number,
): Claim[] {
  const { version, claims: sources, except = [] } = document;
  distinct(sources ?? [], 'claim', '/claims');
  // A protocol of version 1 may have a claim of its own with a name such as `progress`.
  const reserved: readonly string[] = version === 1 ? CLASSIC_CLAIMS : BUILT_IN_CLAIMS;
  const reader = new AlternativeReader(system, maxDepth);

  function decodeClaim(source: BuiltInClaim | PatternDocument, index: number): Claim {
    const place = `/claims/${index}`;
    if (typeof source === 'string') {
      if (except.includes(source)) fail(place, 'this claim is also given up in "except"');
      return builtIn(source);
    }
    const { name } = source;
    if (reserved.includes(name)) fail(place, `${quote(name)} is a built-in claim`);
    const form = FORMS.find((one) => source[one]);
    const kind = form === 'canAlwaysReach' || form === 'reachable' ? form : 'pattern';
    return { name, kind, alternatives: reader.alternativesOf(source, `${place}/${form}`) };
  }

  const listed = sources?.map(decodeClaim);
  if (version === 1) return listed ?? CLASSIC_CLAIMS.map(builtIn);
  const defaults = DEFAULT_CLAIMS.filter((name) => !except.includes(name)).map(builtIn);
  const claims = [...byName([...defaults, ...(listed ?? [])]).values()];
  if (claims.length === 0) fail('/except', 'this leaves the protocol without a claim');
  return claims;
}

/**
 * The named claims, or the protocol's own if none is named. Any built-in claim can be named, and
 * `all` adds the six default ones.
 */
export function selectClaims(
  protocol: { claims: Claim[] },
  names: readonly string[] = [],
  all = false,
): Claim[] {
  const known = byName([...BUILT_IN_CLAIMS.map(builtIn), ...protocol.claims]);
  const asked = new Set(names.length > 0 ? names : protocol.claims.map(({ name }) => name));
  for (const name of all ? DEFAULT_CLAIMS : []) {
    if (known.get(name)!.kind !== name) {
      throw new InputError(
        '--all',
        '',
        `the protocol's own claim ${quote(name)} needs another name`,
      );
    }
    asked.add(name);
  }
  return inFile('--claim', () => [...asked].map((name) => lookUp(known, name, 'claim', '')));
}
