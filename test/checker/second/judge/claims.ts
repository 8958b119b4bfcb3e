import { listOf, type AlternativeDocument, type NamedClaimDocument, type ProtocolDocument } from './documents.ts';
import { parseExpression, quoted, type Expression } from './expression.ts';
import { distinct, wellFormed } from './faults.ts';
import type { Known, Protocol } from './protocol.ts';

export const BUILT_IN = [
  'deadlock-free',
  'never-stuck',
  'no-unspecified-reception',
  'no-unexpected-message',
  'progress',
  'eventual-reception',
  'can-finish',
] as const;

export interface Alternative {
  states: Map<string, string[]>;
  channels: Map<string, Expression>;
}

export interface Claim {
  name: string;
  kind: (typeof BUILT_IN)[number] | 'never' | 'reachable' | 'canAlwaysReach';
  alternatives: Alternative[];
}

export interface Part {
  name: string;
  machine?: string;
  channel?: string;
  alternatives?: Alternative[];
}

export const isCanAlways = ({ kind }: Claim): boolean =>
  ['progress', 'eventual-reception', 'can-finish', 'canAlwaysReach'].includes(kind);

/** Whether each known machine that the alternative names is in one of its states. */
export const agrees = ({ states }: Alternative, known: Known): boolean =>
  [...states].every(([machine, allowed]) => !known.has(machine) || allowed.includes(known.get(machine)!));

function alternativeOf(protocol: Protocol, { states = {}, channels = {} }: AlternativeDocument): Alternative {
  const alternative: Alternative = { states: new Map(), channels: new Map() };
  for (const [name, allowed] of Object.entries(states)) {
    const machine = protocol.machines.get(name);
    wellFormed(machine && listOf(allowed).every((state) => machine.states.has(state)), 'an unknown machine or state');
    alternative.states.set(name, listOf(allowed));
  }
  for (const [name, text] of Object.entries(channels)) {
    const channel = protocol.channels.get(name);
    wellFormed(channel, 'an unknown channel');
    alternative.channels.set(name, parseExpression(text, channel.alphabet, channel.nameable));
  }
  return alternative;
}

const each = (channels: Iterable<string>, text: string): Record<string, string> =>
  Object.fromEntries([...channels].map((channel) => [channel, text]));

function spellOut(protocol: Protocol, claim: NamedClaimDocument): AlternativeDocument[] {
  const { notStable, cannotArrive, halfDuplex, bound } = claim;
  if (notStable) return [{ states: notStable, channels: each(protocol.channels.keys(), '()') }];
  if (halfDuplex) return [{ channels: each(halfDuplex, '.+') }];
  if (cannotArrive) {
    const head = cannotArrive.message === undefined ? '.' : quoted(cannotArrive.message);
    return [{ states: cannotArrive.at, channels: each([cannotArrive.on], `${head} .*`) }];
  }
  if (bound) {
    const channels = Object.keys(bound).sort();
    return channels.map((channel) => ({ channels: each([channel], `${'. '.repeat(bound[channel] + 1)}.*`) }));
  }
  return (claim.never ?? claim.reachable ?? claim.canAlwaysReach)!;
}

function namedClaim(protocol: Protocol, claim: NamedClaimDocument): Claim {
  const kind = claim.reachable ? 'reachable' : claim.canAlwaysReach ? 'canAlwaysReach' : 'never';
  return { name: claim.name, kind, alternatives: spellOut(protocol, claim).map((one) => alternativeOf(protocol, one)) };
}

export function builtInClaim(protocol: Protocol, name: string): Claim {
  const kind = BUILT_IN.find((builtIn) => builtIn === name);
  wellFormed(kind, 'an unknown claim');
  if (kind !== 'can-finish') return { name, kind, alternatives: [] };
  const states = Object.fromEntries([...protocol.machines.values()].map((machine) => [machine.name, machine.final]));
  const channels = each(protocol.channels.keys(), '()');
  return { name, kind, alternatives: [alternativeOf(protocol, { states, channels })] };
}

export function claimsOf(protocol: Protocol, { version, claims, except = [] }: ProtocolDocument): Claim[] {
  const reserved: string[] = BUILT_IN.slice(0, version === 1 ? 3 : undefined);
  const listed = (claims ?? []).map((claim) => {
    if (typeof claim === 'string') return builtInClaim(protocol, claim);
    wellFormed(!reserved.includes(claim.name), 'the name of a built-in claim');
    return namedClaim(protocol, claim);
  });
  wellFormed(distinct([...listed.map((claim) => claim.name), ...new Set(except)]), 'a claim that is listed twice');
  const defaults = version === 2 ? BUILT_IN.slice(0, 6) : claims ? [] : reserved;
  const kept = defaults.filter((name) => !except.includes(name));
  const all = [
    ...kept.map((name) => builtInClaim(protocol, name)),
    ...listed.filter(({ name }) => !kept.includes(name)),
  ];
  wellFormed(all.length > 0, 'no claim');
  return all;
}

export function partsOf(protocol: Protocol, { kind, alternatives }: Claim): Part[] {
  const machines = [...protocol.machines.keys()].map((machine) => ({ name: `machine ${machine}`, machine }));
  const channels = [...protocol.channels.keys()].map((channel) => ({ name: `channel ${channel}`, channel }));
  switch (kind) {
    case 'never-stuck':
      return [...machines, ...channels];
    case 'deadlock-free':
    case 'no-unspecified-reception':
    case 'progress':
      return machines;
    case 'no-unexpected-message':
    case 'eventual-reception':
      return channels;
    case 'never':
    case 'reachable':
      return alternatives.map((one, index) => ({ name: `alternative ${index + 1}`, alternatives: [one] }));
    case 'can-finish':
    case 'canAlwaysReach':
      return [{ name: 'target', alternatives }];
  }
}

export function coveredParts(protocol: Protocol, claim: Claim, names: string[] | undefined): Part[] {
  return partsOf(protocol, claim).filter((part) => !names || names.includes(part.name));
}
