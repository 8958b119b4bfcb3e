import { describe, expect, test } from 'vitest';
import { toModel } from '../../generator/formats/model.ts';
import { warningsOf } from '../../generator/formats/warnings.ts';
import { WRITERS } from '../../generator/formats/writers.ts';
import { convert, type ModelLike, parse } from '../../generator/index.ts';
import { protocol, range } from '../support/build.ts';
import { workspace } from '../support/cli.ts';
import { warningsFor } from '../support/exports.ts';
import { Plain } from '../support/plain.ts';
import { forSeeds, randomProtocol, randomProtocol2 } from '../support/random.ts';
import { HAS_SPIN, spin } from '../support/spin.ts';

const pair = { A: ['s c!m t'], B: ['s c?m t'] };
const unbounded = { ...protocol(pair), version: 2 as const };
const wishes = [
  { name: 'home', canAlwaysReach: [{ states: { A: 't' } }] },
  { name: 'possible', reachable: [{ states: { B: 't' } }] },
];
const claimsOf = (text: string) => parse(text).protocol.claims.map(({ name }) => name);

describe('JSON', () => {
  test('keeps all of version 2', () =>
    forSeeds(20, (random) => {
      const document = randomProtocol2(random);
      const names = document.machines.map(({ name }) => name);
      Object.assign(document.channels[0], { from: names, to: names });
      document.except = ['progress'];
      expect(JSON.parse(convert(document, 'json'))).toEqual(document);
    }));

  test('has exactly the chosen claims, and moves to version 2 only for a claim that needs it', () => {
    const chosen = (model: ModelLike, ...claims: string[]) => convert(model, 'json', { claims });
    expect(claimsOf(chosen({ ...unbounded, claims: wishes }, 'progress', 'home'))).toEqual(['progress', 'home']);
    expect(claimsOf(chosen({ ...unbounded, except: ['progress'] }, 'progress'))).toEqual(['progress']);
    expect(claimsOf(chosen(protocol(pair), 'can-finish'))).toEqual(['can-finish']);
    expect(JSON.parse(chosen(protocol(pair), 'never-stuck'))).toMatchObject({ version: 1, claims: ['never-stuck'] });
    expect(JSON.parse(convert(protocol(pair), 'json', { all: true }))).toEqual(unbounded);
    const own = protocol(pair, { claims: [{ name: 'progress', notStable: { A: 's' } }] });
    expect(() => chosen(own, 'progress', 'can-finish')).toThrow('own claim "progress" needs another name');
  });
});

test('diagrams show capacities, and a channel that nobody reads', () => {
  const model = protocol({ ...pair, C: ['s log!m t'] }, { capacity: { c: 0, log: 3 }, lossy: ['log'] });
  expect(convert(model, 'dot')).toMatch(/log \(capacity 3, lossy\)[^]*c \(capacity 0\)/);
  expect(convert(model, 'mermaid')).toContain('c #40;capacity 0#41;');
});

describe.each(['scm', 'promela'] as const)('%s', (format) => {
  test('leaves out the default claims that it cannot express, and says so', () => {
    const leftOut = /left out, .*: progress, eventual-reception/;
    expect(warningsFor(unbounded, format)).toEqual([expect.stringMatching(leftOut)]);
    expect(convert(unbounded, format)).toMatch(leftOut);
    expect(convert(protocol(pair), format, { all: true })).toBe(convert(unbounded, format));
  });

  test('refuses by name a claim that somebody asked for', () => {
    expect(() => convert(unbounded, format, { claims: ['never-stuck', 'progress'] })).toThrow('claim "progress" says');
    for (const claim of wishes)
      expect(() => convert({ ...unbounded, claims: [claim] }, format)).toThrow(`claim "${claim.name}"`);
  });

  test('is not written without a claim', () => {
    const except = ['deadlock-free', 'never-stuck', 'no-unspecified-reception', 'no-unexpected-message'] as const;
    expect(() => convert({ ...unbounded, except: [...except] }, format)).toThrow('claim "progress" says');
  });
});

test('McScM is refused a capacity and a reachable claim', () => {
  expect(() => convert(protocol(pair, { capacity: { c: 2 } }), 'scm')).toThrow('channel "c" has a capacity');
  expect(() => convert({ ...unbounded, claims: wishes }, 'scm', { claims: ['possible'] })).toThrow('"possible" asks');
});

test('the bad states of a McScM file are the unexpected messages', async () => {
  const claims = ['no-unexpected-message'];
  const verdicts = new Set<boolean>();
  await forSeeds(100, (random) => {
    const document = randomProtocol(random, true);
    const { complete, shortest } = new Plain(document).search(300, claims);
    if (!complete) return;
    // The plain search reads expressions over names of one letter.
    const exported = new Plain(parse(convert(document, 'scm', { claims }).replaceAll('m_', '')).document);
    expect(exported.search(300).shortest.get('bad-states')).toBe(shortest.get(claims[0]));
    verdicts.add(shortest.has(claims[0]));
  });
  expect(verdicts.size).toBe(2);
});

test('Promela with capacities is recognised as an earlier output, and refused past the limits of spin', () => {
  const { signature } = WRITERS.find(({ name }) => name === 'promela')!;
  const two = { ...pair, C: ['s d!m t'] };
  for (const capacity of [{ c: 1 }, { c: 1, d: 0 }] as Record<string, number>[])
    expect(convert(protocol(two, { capacity }), 'promela')).toMatch(signature);
  const names = range(70).map((at) => `c${at}`);
  const capacity = Object.fromEntries(names.map((name) => [name, 1000]));
  expect(() => convert(protocol(pair, { channels: names, capacity }), 'promela')).toThrow('add up to 70000');
  const chain = (sign: string) => range(110).map((at) => `s${at} c${sign}m s${at + 1}`);
  const meetings = protocol({ A: chain('!'), B: chain('?') }, { capacity: { c: 0 } });
  expect(() => convert(meetings, 'promela')).toThrow('limit of 10000');
});

describe.skipIf(!HAS_SPIN)('spin', () => {
  const verdict = (model: ModelLike, claim: string) =>
    spin(convert(model, 'promela', { bound: 1, claims: [claim] }), workspace().folder);
  const twice = { A: ['s c!m t', 't c!m u', 'u d!go end'], B: ['s d?go t', 't c?m u', 'u c?m end'] };
  const alone = { A: ['s c!m end', 's c?m end'] };

  test.each([
    ['a full channel', protocol(twice, { capacity: { c: 1 } }), 'refuted'],
    [
      'a capacity above the bound',
      protocol({ A: ['s c!m t', 't c!m u', 'u c!m v', 'v c?m v'] }, { capacity: { c: 3 }, final: { A: [] } }),
      'refuted',
    ],
    ['a handshake', protocol(pair, { capacity: { c: 0 } }), 'proved'],
    ['a machine that is its only partner', protocol(alone, { capacity: { c: 0 } }), 'refuted'],
    ['a handshake that can be lost', protocol(alone, { capacity: { c: 0 }, lossy: ['c'] }), 'proved'],
  ])('decides never-stuck for %s', (_, model, expected) => {
    expect(verdict(model, 'never-stuck')).toBe(expected);
  });

  test('finds an unexpected message in a state that can also send', () => {
    const model = protocol({ A: ['s c!odd t'], B: ['s c?even s', 's s'] });
    expect(verdict(model, 'no-unexpected-message')).toBe('refuted');
  });

  test('reaches a reachable claim as a violation, and the file and a warning say so', () => {
    const warnings: string[] = [];
    const options = { claims: ['possible'], onWarning: (message: string) => warnings.push(message) };
    const text = convert({ ...unbounded, claims: wishes }, 'promela', options);
    expect(warnings).toEqual([expect.stringContaining('holds if spin reports an assertion violation')]);
    expect(text).toContain(warnings[0]);
    expect(spin(text, workspace().folder)).toBe('refuted');
  });
});

test.each([
  [
    { name: 'x', reachable: [{ states: { A: 'lost' } }] },
    'alternative 1 of claim x can match nothing: it needs a state',
  ],
  [{ name: 'x', canAlwaysReach: [{ states: { A: ['t', 'lost'] } }] }, 'names state lost, which A never enters'],
  [{ name: 'x', canAlwaysReach: [{}] }, 'matches every state'],
  [{ name: 'x', bound: { c: 2 } }, 'more messages on c than its capacity of 2'],
  ['can-finish' as const, 'can-finish cannot hold: A never enters a final state'],
])('a claim whose verdict is plain gets a warning (%#)', (claim, text) => {
  const extras = { claims: [claim], capacity: { c: 2 }, final: { A: ['lost'] } };
  const model = toModel(protocol({ ...pair, A: ['s c!m t', 'lost'] }, extras));
  const messages = warningsOf(model).flatMap((warning) => (warning.claim ? warning.message : []));
  expect(messages).toEqual([expect.stringContaining(text)]);
});

test('a channel of capacity 0 with one user gets a warning', () => {
  const model = toModel(protocol({ A: ['s c!m s', 's c?m s'] }, { capacity: { c: 0 } }));
  expect(warningsOf(model).map(({ message }) => message)).toEqual([expect.stringContaining('no machine but A')]);
});
