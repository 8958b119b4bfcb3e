// Nothing that a model does may go unseen: a write outside its state, a step that it drops, or work left for later.
import { describe, expect, test } from 'vitest';
import { expandFile } from '../../generator/index.ts';
import { workspace } from '../support/cli.ts';
import { expanded } from '../support/models.ts';

/** `top` is line 2, and `body` starts on line 5. */
async function expand(top: string, body: string, files = {}) {
  const text = `import { model } from 'fifocert/model';
${top}
export default model('test', (m) => {
  const a = m.machine('a', { n: 0 }), b = m.machine('b', { n: 0 });
  ${body}
});`;
  return expandFile(workspace({ ...files, 'm.ts': text }).path('m.ts'));
}

const FLAGS = [
  ['a variable', 'let flag = false;', 'flag', 'flag = true'],
  ['a counter', 'let count = 0;', 'count > 0', 'count++'],
  ['a field', 'const ghost = { deep: { flag: false } };', 'ghost.deep.flag', 'ghost.deep.flag = true'],
  ['a set', 'const seen = new Set();', 'seen.has(1)', 'seen.add(1)'],
  ['a list', 'const log = [];', 'log.length > 0', 'log.push(1)'],
  ['a weak map', 'const weak = new WeakMap(), key = {};', 'weak.has(key)', 'weak.set(key, 1)'],
  [
    'a private field',
    'const o = new (class { #f = false; is() { return this.#f; } on() { this.#f = true; } })();',
    'o.is()',
    'o.on()',
  ],
  ['a helper', 'const [is, on] = (() => { let f = false; return [() => f, () => (f = true)]; })();', 'is()', 'on()'],
  ['a bound function', 'const seen = new Set(), is = seen.has.bind(seen), on = seen.add.bind(seen);', 'is(1)', 'on(1)'],
  ['a field of a function', 'function f() {}', 'f.flag === true', 'f.flag = true'],
  [
    'the this of an arrow function',
    'const { is, on } = new (class { f = false; is = () => this.f; on = () => (this.f = true); })();',
    'is()',
    'on()',
  ],
  [
    'an object among the globals',
    'globalThis.fifocertTestStore ??= {};',
    'globalThis.fifocertTestStore.f === true',
    'globalThis.fifocertTestStore.f = true',
  ],
  ['another module', "import { flag, raise } from './flag.mjs';", 'flag', 'raise()'],
  ['a module that is required late', '', "require('./flag.mjs').flag", "require('./flag.mjs').raise()"],
];
const FLAG_MODULE = { 'flag.mjs': 'export let flag = false; export function raise() { flag = true; }' };

describe.each(FLAGS)('a write to %s', (_, top, read, write) => {
  const writer = `b.action('write', (s, step) => { if (s.n > 0) return; ${write}; return step.set({ n: 1 }); });`;

  test('is refused at the handler that reads it', async () => {
    const reader = `a.action('read', (s, step) => s.n === 0 && step.assert('raised', ${read}).set({ n: 1 }));`;
    await expect(expand(top, `${reader}\n${writer}`, FLAG_MODULE)).rejects.toThrow(/m.ts:5: this answers differently/);
  });

  test('is refused at the claim that reads it', async () => {
    const claim = `m.always('raised', a, () => ${read});`;
    await expect(expand(top, `${claim}\n${writer}`, FLAG_MODULE)).rejects.toThrow(/m.ts:5: this answers differently/);
  });
});

test.each([
  ['let tries = 0;', 'tries'],
  ['const ghost = { tries: 0 };', 'ghost.tries'],
])('a count in %s is refused, though it matters only when it is high', async (top, count) => {
  const body = `a.action('try', (s, step) => { ${count}++; return step.assert('few', ${count} <= 1000); });
    b.action('reset', () => void (${count} = 0));`;
  await expect(expand(top, body)).rejects.toThrow(/m.ts:5: this answers differently/);
});

test('a write that only the same handler reads is refused', async () => {
  const body = `const c = m.family('c', 2, 0);
    c.action('go', (s, step) => { if (step.self === 1) flag = true; return step.assert('raised', flag); });`;
  await expect(expand('let flag = false;', body)).rejects.toThrow(/m.ts:6: this answers differently/);
});

test.each([
  ['globalThis.fifocertTestFlag = true', 'fifocertTestFlag'],
  ['Math.fifocertTestFlag = true', 'Math.fifocertTestFlag'],
  ["process.env.FIFOCERT_TEST_FLAG = 'on'", 'process.env.FIFOCERT_TEST_FLAG'],
])('%s is refused', async (write, name) => {
  const body = `a.action('write', () => { ${write}; });`;
  await expect(expand('', body)).rejects.toThrow(`m.ts:5: this writes to the global ${name}`);
});

test.each([
  ['a cache', 'const cache = new Map(); const next = (n) => cache.get(n) ?? cache.set(n, n + 1).get(n);', 1],
  ['a table made when first needed', 'let table; const next = (n) => (table ??= [1, 2])[n];', 1],
  ['a scratch variable', 'let sum; const next = (n) => { sum = n; sum += 1; return sum; };', 1],
  [
    'a use of the globals',
    'const next = (n) => Math.min(structuredClone(n) + 1, JSON.parse("2"), Number.MAX_VALUE);',
    0,
  ],
  ['a count of calls', 'let calls = 0; const next = (n) => { calls++; return n + 1; };', 0],
  ['a variable that only the body sets', 'let by = 0; by++; const next = (n) => n + by;', 0],
  ["a module of Node's", "import assert from 'node:assert'; const next = (n) => (assert.ok(n < 2), n + 1);", 0],
  [
    'a class',
    'class Rule { constructor(readonly by) {} of(n) { return n + this.by; } } const next = (n) => new Rule(1).of(n);',
    0,
  ],
])('%s is accepted', async (_, top, notes) => {
  const { document, authored } = await expand(
    top,
    "a.action('go', (s, step) => s.n < 2 && step.set({ n: next(s.n) }));",
  );
  expect(Object.keys(document.machines[0].states)).toEqual(['n=0', 'n=1', 'n=2']);
  expect(authored!.notes).toHaveLength(notes);
  expect(authored!.warnings).toEqual([]);
});

describe('a model that is not loaded from a file', () => {
  test('has the objects outside its body put back for each trial', () => {
    const seen = new Set();
    const expansion = () =>
      expanded((m) => {
        m.machine('a', 0).action('read', (_, step) => step.assert('raised', seen.has(1)));
        m.machine('b', 0).action('write', () => void seen.add(1));
      });
    expect(expansion).toThrow(/answers differently in a fresh copy/);
  });

  test('cannot write to a variable outside its body', () => {
    let flag = false;
    const expansion = () =>
      expanded((m) => {
        m.machine('a', 0).action('read', (_, step) => step.assert('raised', flag));
        m.machine('b', 0).action('write', () => void (flag = true));
      });
    expect(expansion).toThrow(/this writes to flag, which is declared outside the model/);
  });
});

describe('a write to a state or a message is refused', () => {
  const files = { 'sloppy.cjs': 'exports.bump = function (value) { value.n += 1; return value; };' };
  const top = "import { bump } from './sloppy.cjs'; const FIRST = { list: [] };";
  test.each([
    ['outside strict mode', "a.action('go', (s, step) => step.become(bump(s)));"],
    ['when its result is not used', "a.action('go', (s) => void bump(s));"],
    [
      'in a message',
      "b.on('x', (_, step, x) => (bump(x), step)); a.action('go', (_, step) => step.send(b, 'x', { n: 0 }));",
    ],
    ['in a test', "m.never('big', a, (s) => bump(s).n > 9);"],
    ['by Reflect', "a.action('go', (s) => void Reflect.set(s, 'n', 1));"],
    ['when the error is caught', "a.action('go', (s) => { try { s.n = 1; } catch {} });"],
    ['in a constant', "m.machine('c', FIRST).action('go', (s, step) => (s.list.push(1), step.become(FIRST)));"],
  ])('%s', async (_, body) => {
    await expect(expand(top, body, files)).rejects.toThrow(/m.ts:5: this changes a state or a message in place/);
  });
});

describe('a branch that lacks its return is refused at its line', () => {
  const top = 'const to = (step, n) => step.set({ n });';
  test.each([
    ['step.set({ n: 1 })', 'step.set({ n: 2 })'],
    ['to(step, 1)', 'to(step, 2)'],
    ["step.send(b, 'x')", "[1].forEach(() => step.send(b, 'x'))"],
    ["step.send(b, 'x')", "s.n > 0 && step.send(b, 'x').assert('fine', true)"],
    ['step.wait()', 'step.wait()'],
    ['step.ignore()', 'step.ignore()'],
  ])('return %s, and then %s', async (returned, dropped) => {
    const body = `a.on('x', (s, step) => {
      if (s.n === 0) return ${returned};
      if (s.n === 1) ${dropped};
    });
    a.action('go', (s, step) => step.set({ n: 1 }).send(a, 'x'));`;
    await expect(expand(top, body)).rejects.toThrow(/m.ts:7: on x never returns the step that/);
  });

  test('even if that is the line of a return too', async () => {
    const body = "a.action('go', (s, step) => { if (s.n === 0) return step.set({ n: 1 }); step.set({ n: 2 }); });";
    await expect(expand('', body)).rejects.toThrow(/m.ts:5: go never returns/);
  });

  test('but a step may be built and then passed over', async () => {
    const body = `a.action('go', (s, step) => {
      const [up, down] = [step.set({ n: s.n + 1 }), step.set({ n: -1 })];
      step.assert('small', s.n < 2);
      [1].forEach((key) => new Map().set(key, up));
      return s.n === 0 ? up : s.n > 5 && down;
    });`;
    expect(Object.keys((await expand('', body)).document.machines[0].states)).toContain('n=1');
  });
});

describe('work that is left for later', () => {
  const claim = "m.never('late', a, () => true)";
  const top = "import fs from 'node:fs'; import timers from 'node:timers';";
  test.each([
    `[1].forEach(async () => { await 0; ${claim}; });`,
    `Promise.resolve().then(() => ${claim});`,
    `import('node:os').then(() => ${claim});`,
    `queueMicrotask(() => ${claim});`,
    `process.nextTick(() => ${claim});`,
    `timers.setTimeout(() => ${claim});`,
    `fs.stat('.', () => ${claim});`,
    `(async () => { throw new Error('lost'); })();`,
    `a.action('go', (s, step) => { Promise.resolve().then(() => step.assert('late', false)); });`,
  ])('is refused: %s', async (body) => {
    await expect(expand(top, body)).rejects.toThrow(/m.ts:5: a model cannot be async/);
  });

  test('does not include an async function that never waits', async () => {
    const { document } = await expand('', `[1].forEach(async () => ${claim});`);
    expect(document.claims).toMatchObject([{ name: 'late' }]);
  });
});
