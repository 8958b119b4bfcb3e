import { BUILT_IN_CLAIMS, type BuiltInClaim, CLASSIC_CLAIMS, DEFAULT_CLAIMS } from './documents.js';
import type { PatternDocument, ProtocolDocument, States } from './documents.js';
import { distinct, fail, inFile, InputError, key, lookUp, quote } from './errors.js';
import { EMPTY_WORD, type Expression, parseExpression } from './expression.js';
import type { Protocol } from './protocol.js';

/** A `pattern` claims that no reachable global state matches one of its alternatives. A built-in claim has none. */
export type Claim = { name: string; kind: ClaimKind; alternatives: Alternative[] };
export type ClaimKind = BuiltInClaim | 'pattern' | 'canAlwaysReach' | 'reachable';

/** Sets of states for some machines and expressions for some channels. What is not named is free. */
export type Alternative = { states: Map<string, Set<string>>; channels: Map<string, Expression> };

const FORMS = ['never', 'canAlwaysReach', 'reachable', 'notStable', 'cannotArrive', 'halfDuplex', 'bound'] as const;
const builtIn = (name: BuiltInClaim): Claim => ({ name, kind: name, alternatives: [] });
const byName = (claims: Claim[]): Map<string, Claim> => new Map(claims.map((claim) => [claim.name, claim]));

/** Decodes the claims, and spells the short forms out as alternatives. */
export function decodeClaims(document: ProtocolDocument, protocol: Protocol, maxDepth: number): Claim[] {
  const { version, claims: sources, except = [] } = document;
  const allEmpty = new Map([...protocol.channels.keys()].map((name) => [name, EMPTY_WORD]));
  // Shared, so that a short file of many large bounds cannot fill the memory.
  const parsed = new Map<string, Expression>();

  function alternative(place: string, states: States = {}, channels: Record<string, string> = {}): Alternative {
    const result: Alternative = { states: new Map(), channels: new Map() };
    for (const [name, names] of Object.entries(states)) {
      const machine = lookUp(protocol.machines, name, 'machine', place);
      result.states.set(name, new Set([names].flat()));
      for (const state of [names].flat()) lookUp(machine.states, state, 'state', place);
    }
    for (const [name, source] of Object.entries(channels)) {
      const { messages } = lookUp(protocol.channels, name, 'channel', place);
      const refuse = (reason: string, at: number): never =>
        fail(place, `${quote(name)}, character ${at + 1}: ${reason}`);
      const expression = parsed.get(source) ?? parseExpression(source, messages, maxDepth, refuse);
      if (/^\.+\*$/.test(source)) parsed.set(source, expression);
      result.channels.set(name, expression);
    }
    return result;
  }

  function alternatives(pattern: PatternDocument, place: string): Alternative[] {
    const { notStable, cannotArrive, halfDuplex, bound = {} } = pattern;
    const listed = pattern.never ?? pattern.canAlwaysReach ?? pattern.reachable;
    if (listed) return listed.map(({ states, channels }, index) => alternative(`${place}/${index}`, states, channels));
    if (notStable) return [{ ...alternative(place, notStable), channels: allEmpty }];
    if (halfDuplex) return [alternative(place, {}, { [halfDuplex[0]]: '.+', [halfDuplex[1]]: '.+' })];
    if (cannotArrive) {
      const head = cannotArrive.message ? `'${cannotArrive.message.replaceAll("'", "''")}'` : '.';
      return [alternative(place, cannotArrive.at, { [cannotArrive.on]: `${head} .*` })];
    }
    const longerThan = (most: number): string => `${'.'.repeat(most + 1)}.*`;
    const bounded = Object.keys(bound).sort();
    return bounded.map((on) => alternative(`${place}/${key(on)}`, {}, { [on]: longerThan(bound[on]) }));
  }

  distinct(sources ?? [], 'claim', '/claims');
  // A version 1 protocol may have a claim of its own called `progress`.
  const reserved: readonly string[] = version === 1 ? CLASSIC_CLAIMS : BUILT_IN_CLAIMS;
  const own = sources?.map((source, index): Claim => {
    const place = `/claims/${index}`;
    if (except.some((name) => name === source)) fail(place, 'this claim is also given up in "except"');
    if (typeof source === 'string') return builtIn(source);
    if (reserved.includes(source.name)) fail(place, `${quote(source.name)} is a built-in claim`);
    const form = FORMS.find((form) => source[form]);
    const kind = form === 'canAlwaysReach' || form === 'reachable' ? form : 'pattern';
    return { name: source.name, kind, alternatives: alternatives(source, `${place}/${form}`) };
  });
  if (version === 1) return own ?? CLASSIC_CLAIMS.map(builtIn);
  const claims = byName([...DEFAULT_CLAIMS.filter((name) => !except.includes(name)).map(builtIn), ...(own ?? [])]);
  return claims.size > 0 ? [...claims.values()] : fail('/except', 'this leaves the protocol without a claim');
}

/** The named claims, or those of the protocol if none is named. A built-in claim can be named, and `all` adds six. */
export function selectClaims(protocol: Protocol, names: readonly string[] = [], all = false): Claim[] {
  const known = byName([...BUILT_IN_CLAIMS.map(builtIn), ...protocol.claims]);
  const shadowed = all && DEFAULT_CLAIMS.find((name) => known.get(name)?.kind !== name);
  if (shadowed) throw new InputError('--all', '', `the protocol's own claim ${quote(shadowed)} needs another name`);
  const asked = [...(names.length > 0 ? names : byName(protocol.claims).keys()), ...(all ? DEFAULT_CLAIMS : [])];
  return inFile('--claim', () => [...new Set(asked)].map((name) => lookUp(known, name, 'claim', '')));
}
