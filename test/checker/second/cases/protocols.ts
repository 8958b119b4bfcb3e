// Small random protocols with every kind of channel and claim.
import { randomExpression, type Random } from '../../../support/random.ts';
import type {
  AlternativeDocument,
  ChannelDocument,
  MachineDocument,
  MoveDocument,
  NamedClaimDocument,
  ProtocolDocument,
} from '../judge/documents.ts';

const MESSAGES = ['a', 'b'];

const named = (prefix: string, count: number): string[] => Array.from({ length: count }, (_, at) => `${prefix}${at}`);

function randomMachine(random: Random, name: string, writes: string[], reads: string[]): MachineDocument {
  const states = named('s', random.pick([1, 2, 2, 3, 3]));
  const onward = random.chance(35);
  const move = (from: number): MoveDocument => {
    const to = random.pick(onward ? states.slice(from + 1) : states);
    const sends = writes.map((on) => ({ send: random.pick(['a', ...MESSAGES]), on, to }));
    const receives = reads.map((on) => ({ receive: random.pick(['a', ...MESSAGES]), on, to }));
    return random.chance(8) ? { to } : (random.pick([...sends, ...receives]) ?? { to });
  };
  const movesOf = (from: number): MoveDocument[] =>
    onward && from === states.length - 1 ? [] : Array.from({ length: random.pick([1, 1, 2, 2, 3]) }, () => move(from));
  return {
    name,
    initial: random.chance(15) ? random.some(states) : 's0',
    ...(random.chance(60) && { final: random.chance(50) ? [states.at(-1)!] : random.subset(states) }),
    states: Object.fromEntries(states.map((state, from) => [state, movesOf(from)])),
  };
}

function namedClaims(random: Random, machines: MachineDocument[], channels: string[]): NamedClaimDocument[] {
  const states = (): Record<string, string[]> =>
    Object.fromEntries(random.subset(machines, 35).map(({ name, states }) => [name, random.some(Object.keys(states))]));
  const expression = (): string => (random.chance(25) ? '()' : randomExpression(random, MESSAGES));
  const alternative = (): AlternativeDocument => ({
    states: states(),
    channels: Object.fromEntries(random.subset(channels).map((channel) => [channel, expression()])),
  });
  const alternatives = (): AlternativeDocument[] => Array.from({ length: 1 + random.below(2) }, alternative);
  const shortForms = [
    { notStable: states() },
    { cannotArrive: { on: random.pick(channels), at: states(), ...(random.chance(60) && { message: 'a' }) } },
    { bound: Object.fromEntries(random.some(channels).map((channel) => [channel, random.below(3)])) },
    ...(channels.length > 1 ? [{ halfDuplex: channels.slice(0, 2) }] : []),
  ];
  return [
    { name: 'pattern', never: alternatives() },
    { name: 'short', ...random.pick(shortForms) },
    { name: 'possible', reachable: alternatives() },
    { name: 'home', canAlwaysReach: alternatives() },
  ];
}

export function randomProtocol(random: Random): ProtocolDocument {
  const version = random.chance(15) ? 1 : 2;
  const bounded = version === 2 && random.chance(55);
  const names = named('m', random.pick([1, 2, 2, 2, 3, 3]));
  const channels = named('c', random.pick([1, 2, 2, 3])).map((name): ChannelDocument => ({
    name,
    messages: MESSAGES,
    ...(random.chance(20) && { lossy: true }),
    ...(bounded && random.chance(75) && { capacity: random.pick([0, 1, 1, 2]) }),
  }));
  const ends = channels.map(({ name }) => {
    const writers = random.some(names, 10);
    const others = names.filter((machine) => !writers.includes(machine));
    return { name, writers, readers: random.some(others.length > 0 && random.chance(90) ? others : names, 15) };
  });
  const machines = names.map((machine) => {
    const writes = ends.filter(({ writers }) => writers.includes(machine)).map(({ name }) => name);
    const reads = ends.filter(({ readers }) => readers.includes(machine)).map(({ name }) => name);
    return randomMachine(random, machine, writes, reads);
  });
  const claims = namedClaims(
    random,
    machines,
    channels.map(({ name }) => name),
  );
  return {
    format: 'fifocert-protocol',
    version,
    channels,
    machines,
    claims: version === 1 ? claims.slice(0, 2) : claims,
  };
}
