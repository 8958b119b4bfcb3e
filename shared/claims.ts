import { BUILT_IN_CLAIMS, type BuiltInClaim, type PatternDocument, type States } from './documents.js';
import { fail, inFile, key, quote } from './errors.js';
import { EMPTY_WORD, type Expression, parseExpression } from './expression.js';
import type { Protocol } from './protocol.js';
import { lookUp, requireDistinct } from './schema.js';

/** A built-in claim has no alternatives. A pattern claims that no reachable global state matches one. */
export type Claim = { name: string; kind: BuiltInClaim | 'pattern'; alternatives: Alternative[] };

/** Sets of states for some machines and expressions for some channels. What is not named is free. */
export type Alternative = { states: Map<string, Set<string>>; channels: Map<string, Expression> };

type Sources = readonly (BuiltInClaim | PatternDocument)[];
const FORMS = ['never', 'notStable', 'cannotArrive', 'halfDuplex', 'bound'] as const;
const builtIn = (name: BuiltInClaim): Claim => ({ name, kind: name, alternatives: [] });

/** Decodes the claims, and spells the short forms out as alternatives. */
export function decodeClaims(sources: Sources = BUILT_IN_CLAIMS, protocol: Protocol, maxDepth: number): Claim[] {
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
    const { never, notStable, cannotArrive, halfDuplex, bound = {} } = pattern;
    if (never) return never.map(({ states, channels }, index) => alternative(`${place}/${index}`, states, channels));
    if (notStable) return [{ ...alternative(place, notStable), channels: allEmpty }];
    if (halfDuplex) return [alternative(place, {}, { [halfDuplex[0]]: '.+', [halfDuplex[1]]: '.+' })];
    if (cannotArrive) {
      const head = cannotArrive.message ? `'${cannotArrive.message.replaceAll("'", "''")}'` : '.';
      return [alternative(place, cannotArrive.at, { [cannotArrive.on]: `${head} .*` })];
    }
    const longerThan = (most: number): string => `${'.'.repeat(most + 1)}.*`;
    return Object.keys(bound)
      .sort()
      .map((on) => alternative(`${place}/${key(on)}`, {}, { [on]: longerThan(bound[on]) }));
  }

  requireDistinct([...sources], 'claim', '/claims');
  return sources.map((source, index) => {
    if (typeof source === 'string') return builtIn(source);
    const place = `/claims/${index}`;
    if (BUILT_IN_CLAIMS.some((name) => name === source.name)) fail(place, `${quote(source.name)} is a built-in claim`);
    const forms = FORMS.filter((form) => source[form] !== undefined);
    if (forms.length !== 1) fail(place, `a claim needs exactly one of ${FORMS.join(', ')}`);
    return { name: source.name, kind: 'pattern', alternatives: alternatives(source, `${place}/${forms[0]}`) };
  });
}

/** The named claims, or those of the protocol if none is named. A built-in claim can always be named. */
export function selectClaims(protocol: Protocol, names: readonly string[] = []): Claim[] {
  if (names.length === 0) return protocol.claims;
  const known = new Map([...BUILT_IN_CLAIMS.map(builtIn), ...protocol.claims].map((claim) => [claim.name, claim]));
  return inFile('--claim', () => [...new Set(names)].map((name) => lookUp(known, name, 'claim', '')));
}
