import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Builder } from './interpreter/builder.ts';
import { DEFAULT_CLAIMS } from './interpreter/claims.ts';
import { compare, disagrees, QUICK } from './interpreter/compare.ts';
import { type Body, interpret } from './interpreter/interpret.ts';
import { randomModels } from './interpreter/random/source.ts';
import type { Step } from './interpreter/step.ts';
import { faultsOf, Tally } from './interpreter/tally.ts';

function verdictsOf(body: Body) {
  return Object.fromEntries(interpret(body).claims.map(({ name, verdict }) => [name, verdict]));
}

/** A sender of 1 and then 2, and a receiver that lists the first three numbers it gets. */
function oneThenTwo(options: object): Body {
  return (m) => {
    const sender = m.machine('sender', 'new');
    const receiver = m.machine('receiver', '');
    m.network(options);
    sender.action('go', (s: string, step: Step) => {
      return s === 'new' && step.become('done').send(receiver, 'n', 1).send(receiver, 'n', 2);
    });
    receiver.on('n', (s: string, step: Step, n: number) => step.become(`${s}${n}`.slice(0, 3)));
    for (const heard of ['12', '21', '2', '112']) m.reachable(heard, receiver, (s: string) => s === heard);
  };
}

describe('the interpreter', () => {
  test.each([
    [{}, ['12']],
    [{ capacity: 0 }, ['12']],
    [{ lossy: true }, ['12', '2']],
    [{ unordered: true }, ['12', '2', '21']],
    [{ duplicating: true, capacity: 1 }, ['112', '12']],
  ])('finds what can arrive over %o', (options, arrivals) => {
    const reachable = interpret(oneThenTwo(options)).claims.filter(({ kind }) => kind === 'reachable');
    const found = reachable.filter(({ verdict }) => verdict === 'proved').map(({ name }) => name);
    expect(found.sort()).toEqual(arrivals);
    expect(reachable.map(({ verdict }) => verdict)).not.toContain('unknown');
  });

  test('says only what a run shows once it has met its bound', () => {
    expect(verdictsOf(oneThenTwo({ duplicating: true }))).toMatchObject({
      '112': 'proved',
      '21': 'unknown',
      'never-stuck': 'refuted',
      'no-unexpected-message': 'unknown',
    });
  });

  test('keeps apart states that differ in the order of their keys, or in the identity of a constant', () => {
    const verdicts = verdictsOf((m) => {
      const constant = { x: 1, y: 1 };
      const a = m.machine('a', null);
      const choices = () => [{ x: 1, y: 1 }, { y: 1, x: 1 }, constant];
      a.action('choose', (s: unknown, step: Step) => s === null && choices().map((choice) => step.become(choice)));
      m.reachable('y-first', a, (s: object | null) => s !== null && Object.keys(s)[0] === 'y');
      m.reachable('the-constant', a, (s: unknown) => s === constant);
    });
    expect(verdicts).toMatchObject({ 'y-first': 'proved', 'the-constant': 'proved' });
  });
});

describe('the product and the interpreter', () => {
  test('are seen to disagree when one of them gets other channels', async () => {
    const { claims } = await compare((m) => oneThenTwo({ lossy: m instanceof Builder })(m));
    expect(claims.filter(disagrees)).toEqual([
      { name: '2', kind: 'reachable', product: 'refuted', interpreter: 'proved' },
    ]);
  });

  test('agree that copies go on after their sender has taken a reply', async () => {
    const { claims } = await compare((m) => {
      const client = m.machine('client', 'new');
      const server = m.machine('server', { charged: 0 });
      m.network({ capacity: 0 });
      m.channel(client, server, { duplicating: true });
      client.action('pay', (s: string, step: Step) => s === 'new' && step.become('paid').send(server, 'pay'));
      client.on('ok', (_: string, step: Step) => step.ignore());
      server.on('pay', (s: { charged: number }, step: Step) => step.set({ charged: s.charged + 1 }).reply('ok'));
      server.range('charged', 0, 1);
    });
    expect(claims.find(({ kind }) => kind === 'range')).toMatchObject({ product: 'refuted', interpreter: 'refuted' });
  });

  test('agree on random models', async () => {
    const tally = new Tally();
    const agreement = fc.asyncProperty(randomModels(), async (model) => {
      const comparison = await compare(model.body, model.parameters, QUICK);
      tally.add(model, comparison);
      expect(faultsOf(model, comparison)).toEqual([]);
    });
    await fc.assert(agreement, { seed: 1, numRuns: 60, unbiased: true });

    // The agreement would mean little if few models were decided, or if all had the same verdicts.
    expect(tally.totals['models explored in full']).toBeGreaterThan(tally.totals.models / 2);
    const kinds = [
      ...DEFAULT_CLAIMS,
      'can-finish',
      'always',
      'never',
      'reachable',
      'canAlwaysReach',
      'assert',
      'range',
    ];
    const verdicts = kinds.flatMap((kind) => [`${kind} proved`, `${kind} refuted`]);
    expect([...tally.verdicts.keys()].sort()).toEqual(verdicts.sort());
  });
});
