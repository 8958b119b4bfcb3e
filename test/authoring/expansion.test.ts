import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Builder } from '../../generator/authoring/entry.ts';
import { warningsOf } from '../../generator/formats/warnings.ts';
import { decide, expanded, type Loose } from '../support/models.ts';

/** A model of one machine with one action. */
const acting =
  (handler: (s: Loose, step: Loose, self: Loose) => Loose, initial: Loose = { n: 0, list: [], set: new Set() }) =>
  (m: Builder<Loose>) => {
    const one = m.machine('one', initial);
    one.action('act', (s, step) => handler(s, step, one));
    one.on('hi', (_, step) => step.ignore());
  };

describe('the expansion refuses', () => {
  let calls = 0;
  test.each<[string, Parameters<typeof acting>[0], RegExp]>([
    ['a changed field', (s, step) => ((s.n = 1), step), /changes a state or a message in place/],
    ['a changed list', (s, step) => (s.list.push(1), step), /in place/],
    ['a changed set', (s, step) => (s.set.add(1), step), /in place/],
    ['a changed answer', (_, step) => step.set({ n: calls++ % 2 }), /answers differently/],
    ['chance', (_, step) => Math.random() < 2 && step, /Math.random differs/],
    ['a timer', () => void setTimeout(() => 0), /a timer is an action/],
    ['printing', () => console.log('here'), /must not print, and this prints "here"/],
    ['a throw', (s) => s.missing.field, /throws TypeError.*\(one, act, in state n=0 list=\[\] set=\{\}\)/],
    [
      'a dropped send',
      (_, step, one) => (step.send(one, 'hi'), step.set({ n: 1 })),
      /never returns the step that send\('hi'\)/,
    ],
    ['a state for a step', (s) => ({ ...s, n: 1 }), /returns a step .* not an object/],
    ['a promise', async (s) => s.missing.field, /cannot be async/],
    ['a misspelt field', (_, step) => step.set({ lsit: [] }), /unknown field "lsit"; did you mean "list"/],
    ['NaN', (s, step) => step.set({ n: s.m + 1 }), /state.n is NaN/],
    ['a map', (_, step, one) => step.send(one, 'hi', { by: new Map() }), /hi.by is a Map/],
    ['a reply without a message', (_, step) => step.reply('hi'), /an action has none/],
    ['a declaration in a handler', (_, __, one) => one.final(), /belongs in the body/],
    ['a growing number', (s, step) => step.set({ n: s.n + 1 }), /one.n seems to grow without end: 0, 1, 2, 3/],
    [
      'a growing list',
      (s, step) => [0, 1].map((bit) => step.set({ list: [...s.list, bit] })),
      /the size of one.list seems/,
    ],
    ['a growing nest', (s, step) => step.set({ list: [s.list] }), /state.list is nested more than/],
  ])('%s, at its line', (_, handler, reason) => {
    expect(() => expanded(acting(handler))).toThrow(reason);
    expect(() => expanded(acting(handler))).toThrow(/^test\/authoring\/expansion.test.ts:\d+: /);
  });

  test('a variable that two handlers share', () => {
    const body = (m: Builder<Loose>) => {
      let locked = false;
      const one = m.machine('one', 'a');
      one.action('read', (s, step) => s === 'a' && !locked && step.become('b'));
      one.action('write', (s, step) => s === 'b' && ((locked = true), step.become('c')));
    };
    expect(() => expanded(body)).toThrow(/answers differently/);
  });

  test('a value that grows in messages alone', () => {
    const body = (m: Builder<Loose>) => {
      const peer = m.family('peer', 2, {});
      peer.action('serve', (_, step) => step.broadcast(peer, 'ball', { hits: 0 }));
      peer.on('ball', (_, step, { hits }) => step.reply('ball', { hits: hits + 1 }));
    };
    expect(() => expanded(body)).toThrow(/message ball.hits seems to grow/);
  });

  test.each<[(m: Loose, one: Loose) => void, RegExp]>([
    [(m) => m.machine('one', {}), /already a machine "one"/],
    [(m) => m.family('f', -1, {}), /size of a family/],
    [(m) => m.family('f', 2, {}).at(2), /f has 2 members/],
    [(m) => m.network({ losy: true }), /did you mean "lossy"/],
    [
      (m, one) => (
        m.network({ unordered: true, capacity: 2 }),
        one.action('a', (_: Loose, step: Loose) => step.send(one, 'x'))
      ),
      /both unordered and bounded/,
    ],
    [(m, one) => m.never('progress', one, () => true), /built-in claim/],
    [(m, one) => m.never('c', one, (a: Loose, b: Loose) => a === b), /list as many machines/],
    [(m, one) => m.never('c', one, (s: Loose) => s.missing), /true or false, not undefined/],
    [(m) => m.except('progress'), /say why/],
    [(_, one) => one.range('cuont', 0, 1), /did you mean "count"/],
    [(_, one) => one.range('count', 1, 2), /in the first state of one/],
    [(_, one) => [1, 2].map(() => one.on('x', () => false)), /already has a handler for x/],
  ])('the declaration %s', (declare, reason) => {
    expect(() => expanded((m) => declare(m, m.machine('one', { count: 0 })))).toThrow(reason);
  });
});

test('parameters take values of their own kind only', () => {
  const body = (m: Builder<Loose>) =>
    void m.machine('one', [m.parameter('n', 1), m.parameter('b', false), m.parameter('c', ['x', 'y'])]);
  expect(expanded(body).document.machines[0].initial).toBe('[1,false,x]');
  expect(expanded(body, { n: '5', b: 'true', c: 'y' }).document.machines[0].initial).toBe('[5,true,y]');
  expect(() => expanded(body, { n: '1.5' })).toThrow(/whole number/);
  expect(() => expanded(body, { b: '1' })).toThrow(/true or false/);
  expect(() => expanded(body, { c: 'z' })).toThrow(/one of x, y/);
  expect(() => expanded(body, { size: 2 })).toThrow(/unknown parameter "size".*the model has n, b, c/);
});

test('equal values are one state, and values that print alike are not', () => {
  const values = [
    { a: 1, b: new Set([1, 2]) },
    { b: new Set([2, 1]), a: 1 },
    1,
    '1',
    0,
    -0,
    '__proto__',
    'x'.repeat(2000),
    'x'.repeat(2001),
  ];
  const { protocol } = expanded(acting((_, step) => values.map((value) => step.become(value)), 'start'));
  expect(protocol.machines.get('one')!.states.size).toBe(1 + values.length - 2);
});

describe('a range', () => {
  /** The counter alone could count for ever. The source sends it only so many ticks. */
  const counting = (ticks: number) => (m: Builder<Loose>) => {
    const source = m.machine('source', { left: ticks });
    const counter = m.machine('counter', { n: 0 });
    source.action('tick', ({ left }, step) => left > 0 && step.set({ left: left - 1 }).send(counter, 'tick'));
    counter.on('tick', ({ n }, step) => step.set({ n: n + 1 }));
    counter.range('n', 0, 2);
  };

  test('is a claim that the checker decides', async () => {
    const claim = 'counter.n-in-range';
    expect((await decide(counting(2), [claim])).verdicts[claim]).toBe('proved');
    const { text } = await decide(counting(3), [claim]);
    expect(text[claim]).toMatch(/^refuted[^]*violation: n = 3 is outside its range of 0 to 2 [^]*counter stops there/);
  });

  test.each([
    [0, undefined, 'refuted'],
    [0, '1', 'refuted'],
    [0, true, 'refuted'],
    [0, { n: 1 }, 'refuted'],
    ['none', 'some', 'refuted'],
    [0, null, 'proved'],
    [undefined, undefined, 'proved'],
    ['none', 'none', 'proved'],
  ])('on a field that starts as %j and ends as %j is %s', async (first, last, verdict) => {
    const { verdicts } = await decide(
      (m) => {
        const one = m.machine<Loose>('one', { n: first });
        one.action('go', ({ n }, step) => step.set({ n: n === first ? 1 : last }));
        one.range('n', 0, 1);
      },
      ['one.n-in-range'],
    );
    expect(verdicts['one.n-in-range']).toBe(verdict);
  });
});

test('a range lets an optional field be cleared, and no first state have a numeral for a number', async () => {
  const ranged = (initial: Loose) => (m: Builder<Loose>) => {
    const one = m.machine<Loose>('one', initial);
    one.action('go', ({ n }, step) => step.become({ n: n === 1 ? undefined : 1 }));
    one.range('n', 0, 1);
  };
  expect((await decide(ranged({}), ['one.n-in-range'])).verdicts['one.n-in-range']).toBe('proved');
  expect(() => expanded(ranged({ n: '5' }))).toThrow(/in the first state of one, n = "5" is outside/);
});

test('an action that does nothing does not hide a deadlock', async () => {
  const { verdicts, text } = await decide(
    acting((_, step) => step.set({ n: 0 })),
    ['deadlock-free'],
  );
  expect(verdicts['deadlock-free']).toBe('refuted');
  expect(text['deadlock-free']).toContain('one has no final(...)');
});

test('the alternatives of a claim match exactly what its test does', () => {
  const table = fc.array(fc.boolean(), { minLength: 27, maxLength: 27 });
  const property = fc.property(table, fc.integer({ min: 1, max: 3 }), fc.boolean(), (bits, arity, symmetric) => {
    const holds = (...ns: number[]) => bits[(symmetric ? ns.toSorted() : ns).reduce((sum, n) => 3 * sum + n, 0)];
    const { protocol } = expanded((m) => {
      const node = m.family('node', 3, 0);
      node.action('count', (n, step) => step.become((n + 1) % 3));
      m.never('c', Array(arity).fill(node), (...ns: Loose[]) => holds(...ns));
    });
    const orders = ['012', '021', '102', '120', '201', '210'].map((order) => [...order.slice(0, arity)].map(Number));
    for (let code = 0; code < 27; code++) {
      const ns = [...code.toString(3).padStart(3, '0')].map(Number);
      const matched = protocol.claims
        .at(-1)!
        .alternatives.some(({ states }) => [...states].every(([name, set]) => set.has(`${ns[Number(name.at(-1))]}`)));
      expect(matched).toBe(orders.some((ids) => holds(...ids.map((id) => ns[id]))));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('likely slips get warnings with their lines', () => {
  const source = expanded((m) => {
    const one = m.machine('one', 'idle');
    one.action('go', (_, step) => step.send(one, 'helo'));
    one.action('never', () => false);
    one.on('hello', (_, step) => step.ignore());
    m.never('typo', one, (s) => s === 'idel');
  });
  expect(warningsOf(source).map(({ message }) => message.replace(/ \(line \d+\)$/, '.'))).toEqual([
    'no machine has the states that claim typo looks for, so it holds whatever happens.',
    'helo is sent to one, which has no handler for it; did you mean "hello"?.',
    'nothing sends hello to one.',
    'no state of one allows the action never.',
  ]);
});
