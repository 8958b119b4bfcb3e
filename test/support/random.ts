// Seeded random protocols with every feature of the model.
import fc from 'fast-check';
import type { MachineDocument, PatternDocument, ProtocolDocument } from '../../shared/documents.ts';
import { range } from './build.ts';

export class Random {
  constructor(private state: number) {}

  below(limit: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let value = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    value = Math.imul(value ^ (value >>> 15), 0x735a2d97);
    return ((value ^ (value >>> 15)) >>> 0) % limit;
  }

  chance = (percent: number) => this.below(100) < percent;
  pick = <T>(items: readonly T[]): T => items[this.below(items.length)];
  shuffled = <T>(items: readonly T[]): T[] =>
    items
      .map((item) => ({ item, key: this.below(1e9) }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);
  subset = <T>(items: readonly T[], percent = 50): T[] => items.filter(() => this.chance(percent));
  some = <T>(items: readonly T[], percent = 30): T[] => [
    ...new Set([this.pick(items), ...this.subset(items, percent)]),
  ];
}

/** A failure prints the seed, from which the whole case follows. */
export const seeds = fc.noShrink(fc.noBias(fc.integer()));

/** `PROPERTY_RUNS=20` runs each property on 20 times as many seeds. */
export const MORE_RUNS = Number(process.env.PROPERTY_RUNS ?? 1);

export function forSeeds(runs: number, property: (random: Random) => void | Promise<void>) {
  return fc.assert(
    fc.asyncProperty(seeds, async (seed) => property(new Random(seed))),
    { seed: 1982, numRuns: runs * MORE_RUNS },
  );
}

export function randomExpression(random: Random, messages: string[], depth = 2): string {
  const inner = () => randomExpression(random, messages, depth - 1);
  if (depth === 0 || random.chance(25)) return random.pick([...messages, ...messages, '.', '()']);
  return random.pick([
    () => `${inner()} ${inner()}`,
    () => `(${inner()} | ${inner()})`,
    () => `(${inner()})${random.pick(['*', '+', '?'])}`,
    () => `${inner()} .*`,
  ])();
}

function randomStates(random: Random, machines: MachineDocument[], percent = 15) {
  return Object.fromEntries(
    random.subset(machines, 60).map(({ name, states }) => [name, random.some(Object.keys(states), percent)]),
  );
}

function randomAlternative(
  random: Random,
  machines: MachineDocument[],
  channels: { name: string }[],
  messages: string[],
) {
  return {
    states: randomStates(random, machines),
    channels: Object.fromEntries(random.subset(channels).map(({ name }) => [name, randomExpression(random, messages)])),
  };
}

/** With `acyclic`, most machines only go forward, so that the state space tends to be finite. */
export function randomProtocol(random: Random, acyclic = random.chance(30)): ProtocolDocument {
  const count = random.pick([1, 2, 2, 2, 3, 3, 3, 4]);
  const messages = ['a', 'b', 'c'].slice(0, random.pick([1, 2, 2, 3]));
  const ring = random.chance(35);
  const ends = range(ring ? count : 1 + random.below(4)).map((index) => ({
    name: `c${index}`,
    writers: ring ? [index] : random.some(range(count), 10),
    readers: ring ? [(index + 1) % count] : random.some(range(count), 10),
  }));
  const lossiness = random.pick([0, 0, 0, 30, 100]);

  const machines = range(count).map((machine) => {
    const names = range(2 + random.below(3)).map((state) => `s${state}`);
    const [outputs, inputs] = [
      ends.filter(({ writers }) => writers.includes(machine)),
      ends.filter(({ readers }) => readers.includes(machine)),
    ];
    const states = names.map((name, state) => {
      const targets = acyclic && !random.chance(8) ? names.slice(state + 1) : names;
      const target = () =>
        targets.includes(`s${state + 1}`) && random.chance(50) ? `s${state + 1}` : random.pick(targets);
      const mostlySends = random.chance(state === 0 ? 60 : 40);
      const moves = range(targets.length === 0 ? 0 : random.pick([0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3])).flatMap(
        (): object[] => {
          const sends = inputs.length === 0 || mostlySends !== random.chance(12);
          if (random.chance(7) || (sends && outputs.length === 0)) return [{ to: target() }];
          if (sends) return [{ send: random.pick(messages), on: random.pick(outputs).name, to: target() }];
          const on = random.pick(inputs).name;
          return random.some(messages, 45).map((receive) => ({ receive, on, to: target() }));
        },
      );
      return [name, moves];
    });
    const final = random.chance(25) && { final: random.subset(names) };
    return {
      name: `m${machine}`,
      initial: random.chance(12) ? random.some(names) : 's0',
      ...final,
      states: Object.fromEntries(states),
    };
  });

  const someStates = () => randomStates(random, machines);
  const channel = () => random.pick(ends).name;
  const alternative = () => randomAlternative(random, machines, ends, messages);
  const shortForms: Omit<PatternDocument, 'name'>[] = [
    { notStable: someStates() },
    { cannotArrive: { on: channel(), at: someStates(), ...(random.chance(70) && { message: random.pick(messages) }) } },
    { bound: { [channel()]: random.below(4) } },
    ends.length > 1 ? { halfDuplex: ['c0', 'c1'] } : { notStable: someStates() },
  ];
  return {
    format: 'fifocert-protocol',
    version: 1,
    channels: ends.map(({ name }) => ({ name, lossy: random.chance(lossiness), messages })),
    machines,
    claims: [
      ...(['deadlock-free', 'never-stuck', 'no-unspecified-reception'] as const),
      { name: 'pattern', never: range(1 + random.below(2)).map(alternative) },
      { name: 'short', ...random.pick(shortForms) },
    ],
  };
}

/**
 * A version 2 protocol with the six default claims, `can-finish`, and the named claims `pattern`, `short`, `home`
 * (`canAlwaysReach`) and `possible` (`reachable`). With `bounded`, every channel has a capacity.
 */
export function randomProtocol2(random: Random, bounded = random.chance(60)): ProtocolDocument {
  const base = randomProtocol(random, random.chance(bounded ? 15 : 40));
  const messages = base.channels[0].messages!;
  const capacities = random.pick([[0], [1], [1, 1, 2], [1, 2, 2, 3], [0, 1, 2], [0, 1, 1, 2]]);
  const channels = base.channels.map((channel) =>
    bounded || random.chance(35) ? { ...channel, capacity: random.pick(capacities) } : channel,
  );
  // Without places to rest, nearly every random protocol would hang.
  const restful = random.pick([0, 50, 100]);
  const machines = base.machines.map((machine) =>
    random.chance(restful) ? { ...machine, final: random.subset(Object.keys(machine.states), 75) } : machine,
  );
  const wide = () => ({
    states: randomStates(random, machines, 60),
    channels: Object.fromEntries(
      random
        .subset(channels, 40)
        .map(({ name }) => [name, random.pick(['()', `(${randomExpression(random, messages)})?`])]),
    ),
  });
  const narrow = () => randomAlternative(random, machines, channels, messages);
  const alternatives = () => range(1 + random.below(2)).map(() => (random.chance(60) ? wide() : narrow()));
  return {
    ...base,
    version: 2,
    channels,
    machines,
    claims: [
      'can-finish',
      ...base.claims!.filter((claim) => typeof claim !== 'string'),
      { name: 'home', canAlwaysReach: alternatives() },
      { name: 'possible', reachable: range(1 + random.below(2)).map(narrow) },
    ],
  };
}
