// A model means what the same JavaScript means, though the expansion copies and merges its values.
import { describe, expect, test } from 'vitest';
import type { Builder } from '../../generator/authoring/entry.ts';
import { factsOf } from '../../generator/authoring/purity/function-text.ts';
import { decide, expanded, type Loose } from '../support/models.ts';

type Body = (m: Builder<Loose>) => void;

const verdictOf = async (body: Body, claim = 'claim') => (await decide(body, [claim])).verdicts[claim];
const statesOf = (body: Body) => Object.keys(expanded(body).document.machines[0].states);

/** A machine that takes any of some values, carries it through one more state, and then asserts something of it. */
const carrying =
  (values: () => Loose[], holds: (value: Loose) => boolean): Body =>
  (m) => {
    const one = m.machine<Loose>('one', { at: 0, value: null });
    one.action('take', (s, step) => s.at === 0 && values().map((value) => step.set({ at: 1, value })));
    one.action('carry', (s, step) => s.at === 1 && step.set({ at: 2 }));
    one.action('look', (s, step) => s.at === 2 && step.assert('claim', holds(s.value)).set({ at: 3 }));
  };

/** The same values, which reach another machine in a message. */
const sending =
  (values: () => Loose[], holds: (value: Loose) => boolean): Body =>
  (m) => {
    const [one, two] = ['one', 'two'].map((name) => m.machine(name, 'new'));
    one.action('send', (s, step) => s === 'new' && values().map((value) => step.become('sent').send(two, 'x', value)));
    two.on('x', (_, step, value) => step.assert('claim', holds(value)));
  };

/** The same values, which only the test of a claim looks at. */
const claiming =
  (values: () => Loose[], holds: (value: Loose) => boolean): Body =>
  (m) => {
    const one = m.machine<Loose>('one', { at: 0, value: null });
    one.action('take', (s, step) => s.at === 0 && values().map((value) => step.set({ at: 1, value })));
    m.always('claim', one, (s) => s.at === 0 || holds(s.value));
  };

const JOB = { id: 1 };
const TAG = Symbol('tag');
const twice = (item: object) => [item, item];
const copies = (count: number) => new Set(Array.from({ length: count }, () => ({ id: 1 })));

/** Two values with equal content, and a test that holds of the first alone. */
const LOOKALIKES: [string, () => Loose, () => Loose, (value: Loose) => boolean][] = [
  ['a copy of a constant', () => [JOB], () => [{ ...JOB }], (list) => list.includes(JOB)],
  ['a constant', () => new Set([{ ...JOB }]), () => new Set([JOB]), (set) => !set.has(JOB)],
  ['keys in another order', () => ({ x: 1, y: 1 }), () => ({ y: 1, x: 1 }), (o) => Object.keys(o)[0] === 'x'],
  ['the same by JSON', () => [{ x: 1, y: 1 }], () => [{ y: 1, x: 1 }], (o) => JSON.stringify(o) === '[{"x":1,"y":1}]'],
  ['one object twice', () => [{}, {}], () => twice({}), ([a, b]) => a !== b],
  ['two equal objects', () => twice({}), () => [{}, {}], ([a, b]) => a === b],
  ['a set of two equal objects', () => copies(1), () => copies(2), (set) => set.size === 1],
  ['a set of five equal objects', () => copies(1), () => copies(5), (set) => set.size !== 5],
  ['a set of many equal objects', () => copies(1), () => copies(20), (set) => set.size < 20],
  ['a hole', () => [undefined], () => Array(1), (list) => 0 in list],
  ['minus zero', () => 0, () => -0, (n) => 1 / n > 0],
  ['no prototype', () => ({}), () => Object.create(null), (o) => 'toString' in o],
  ['a symbol as a key', () => ({}), () => ({ [TAG]: 1 }), (o) => !o[TAG]],
  ['a field of an array', () => ['b'], () => /b/.exec('ab'), (list) => list.index === undefined],
];

describe.each([
  ['a state', carrying],
  ['a message', sending],
  ['a claim', claiming],
])('in %s', (_, modelOf) => {
  test.each(LOOKALIKES)('%s is told from its like', async (_, first, second, holds) => {
    expect(await verdictOf(modelOf(() => [first()], holds))).toBe('proved');
    expect(await verdictOf(modelOf(() => [first(), second()], holds))).toBe('refuted');
    expect(await verdictOf(modelOf(() => [second(), first()], holds))).toBe('refuted');
  });
});

test.each(LOOKALIKES)('%s is merged with its like where nothing tells them apart', (_, first, second) => {
  const both = () => [first(), second()];
  expect(statesOf(carrying(both, () => true)).filter((name) => name.startsWith('at=1'))).toHaveLength(1);
});

test('a constant in a first state is that constant', async () => {
  const NOBODY = { id: -1 };
  const body: Body = (m) => m.never('claim', m.machine('one', { owner: NOBODY }), (s) => s.owner === NOBODY);
  expect(await verdictOf(body)).toBe('refuted');
});

test('an object from a cache is not taken for a new one', () => {
  const body: Body = (m) => {
    const cache = new Map();
    const job = (id: number) => cache.get(id) ?? cache.set(id, { id }).get(id);
    const one = m.machine<Loose>('one', []);
    one.action('give', (s, step) => s.length < 2 && step.assert('claim', !s.includes(job(1))).become([...s, job(1)]));
  };
  expect(() => expanded(body)).toThrow(/depends on a write outside the state/);
});

test('two members in equal states are two objects to a claim', async () => {
  const body: Body = (m) => {
    const node = m.family('node', 2, { leads: false });
    node.action('lead', (_, step) => step.set({ leads: true }));
    m.never('claim', [node, node], (a, b) => a !== b && a.leads && b.leads);
  };
  expect(await verdictOf(body)).toBe('refuted');
});

test('a final state is told from its like', () => {
  const { document } = expanded((m) => {
    const one = m.machine<Loose>('one', []);
    one.action('take', (s, step) => s.length === 0 && [step.become([{ ...JOB }]), step.become([JOB])]);
    one.final((s) => s.includes(JOB));
  });
  expect(document.machines[0].final).toEqual(['[(id=1)] #2']);
});

describe('an object that has been sent', () => {
  /** The client keeps what `sent` makes of its job, and the server sends that back. */
  const echoing =
    (sent: (job: Loose) => Loose, same: (a: Loose, b: Loose) => boolean): Body =>
    (m) => {
      const client = m.machine<Loose>('client', { job: null });
      const server = m.machine('server', {});
      client.action('ask', (s, step) => {
        const job = { id: 1 };
        return !s.job && step.set({ job }).send(server, 'ask', sent(job));
      });
      server.on('ask', (_, step, job) => step.reply('done', sent(job)));
      client.on('done', (s, step, job) => s.job && step.assert('claim', !same(s.job, job)));
    };
  const [itself, copy] = [(job: Loose) => job, (job: Loose) => ({ ...job })];

  test('cannot be compared by identity', () => {
    expect(() => expanded(echoing(itself, Object.is))).toThrow(
      /values.test.ts:\d+: this can tell whether equal objects/,
    );
  });

  test('can by its fields', async () => {
    expect(await verdictOf(echoing(itself, (a, b) => a.id === b.id))).toBe('refuted');
  });

  test('is no other object if it was made to be sent', async () => {
    expect(await verdictOf(echoing(copy, Object.is))).toBe('proved');
  });

  test('cannot be compared by identity in a claim either', () => {
    const body: Body = (m) => {
      const boss = m.machine('boss', 'new');
      const worker = m.family<Loose>('worker', 2, { job: null });
      boss.action('deal', (s, step) => s === 'new' && step.become('done').broadcast(worker, 'job', { id: 1 }));
      worker.on('job', (_, step, job) => step.set({ job }));
      m.never('claim', [worker, worker], (a, b) => a.job !== null && a.job === b.job);
    };
    expect(() => expanded(body)).toThrow(/this can tell whether equal objects/);
  });

  test('may be dropped from a list by identity, among equal ones', async () => {
    const body: Body = (m) => {
      const boss = m.machine('boss', 0);
      const worker = m.machine<Loose[]>('worker', []);
      boss.action('deal', (n, step) => n < 2 && step.become(n + 1).send(worker, 'job', { id: 1 }));
      worker.on('job', (s, step, job) => s.length < 2 && step.become([...s, job]));
      worker.action('work', (s, step) => s.map((job) => step.become(s.filter((other) => other !== job))));
      m.reachable('claim', worker, (s) => s.length === 2);
    };
    expect(await verdictOf(body)).toBe('proved');
  });
});

describe('a getter', () => {
  const filling =
    (initial: Loose, next: (s: Loose, step: Loose) => Loose): Body =>
    (m) =>
      m.machine<Loose>('one', initial).action('put', (s, step) => s.n < 3 && next(s, step.assert('claim', !s.full)));
  const buffer = (n: number) => ({
    n,
    get full() {
      return this.n >= 2;
    },
  });

  test('goes on computing its field after set', async () => {
    expect(await verdictOf(filling(buffer(0), (s, step) => step.set({ n: s.n + 1 })))).toBe('refuted');
  });

  test('may come with each new state', async () => {
    expect(await verdictOf(filling(buffer(0), (s, step) => step.become(buffer(s.n + 1))))).toBe('refuted');
  });

  test('is fixed by a spread, as in JavaScript', async () => {
    expect(await verdictOf(filling(buffer(0), (s, step) => step.become({ ...s, n: s.n + 1 })))).toBe('proved');
  });

  test('that a handler has made is refused by set', () => {
    const body = filling(buffer(0), (_, step) => step.become(buffer(0)).set({ n: 1 }));
    expect(() => expanded(body)).toThrow(/set cannot keep the getter full/);
  });
});

describe('a set of objects that a handler adds to', () => {
  const collecting =
    (holds: (seen: Set<Loose>) => boolean): Body =>
    (m) => {
      const one = m.machine('one', { seen: new Set() });
      one.action('add', (s, step) => [1, 2].map((id) => step.set({ seen: new Set([...s.seen, { id }]) })));
      m.reachable('claim', one, (s) => holds(s.seen));
    };

  test('stays finite if only their fields matter', () => {
    expect(statesOf(collecting((seen) => [...seen].some(({ id }) => id === 2)))).toHaveLength(4);
  });

  test('grows as in JavaScript if their number does', () => {
    expect(() => expanded(collecting((seen) => seen.size === 2))).toThrow(/A set holds each of two equal objects/);
  });
});

describe('a function that depends on the order of a set gets a warning', () => {
  const warningsOf = (body: Body) => expanded(body).authored!.warnings.map(({ message }) => message);
  const [unsorted, isFirst] = [() => [new Set([2, 1])], ([first]: Set<number>) => first === 1];
  const warning = expect.stringContaining('depends on the order of a set');

  test.each([carrying, sending, claiming])('in the model of %o', (modelOf) => {
    expect(warningsOf(modelOf(unsorted, isFirst))).toContainEqual(warning);
    expect(warningsOf(modelOf(unsorted, (set) => set.has(1)))).not.toContainEqual(warning);
  });

  test('in a first state', () => {
    const body: Body = (m) => m.machine('one', unsorted()[0]).action('look', (s, step) => step.assert('a', isFirst(s)));
    expect(warningsOf(body)).toContainEqual(warning);
  });

  test('unless only the order of its sends does', () => {
    const body: Body = (m) => {
      const one = m.machine('one', unsorted()[0]);
      one.action('tell', (s, step) => [...s].reduce((next, id) => next.send(one, 'id', id), step));
      one.on('id', (_, step) => step.ignore());
    };
    expect(warningsOf(body)).toEqual([]);
  });
});

test('a constant stays one in a model that has a cache', async () => {
  const body: Body = (m) => {
    const [jobs, cache] = [[{ id: 1 }, { id: 2 }], new Map()];
    const left = (given: Loose[]) => jobs.filter((job) => cache.set(job.id, job) && !given.includes(job));
    const one = m.machine<Loose[]>('one', []);
    one.action('give', (s, step) => left(s).map((job) => step.become([...s, job])));
    m.reachable('claim', one, (s) => left(s).length === 0);
  };
  expect(await verdictOf(body)).toBe('proved');
});

test('a value counts as it was when it was handed over', () => {
  const { document } = expanded((m) => {
    const first = { n: 0 };
    const one = m.machine('one', first);
    first.n = 1;
    one.action('send', (_, step) => {
      const message = { n: 0 };
      const sent = step.send(one, 'x', message);
      message.n = 1;
      return sent.send(one, 'x', message);
    });
  });
  expect(Object.keys(document.machines[0].states)).toEqual(['n=0', 'n=0, sending x(n=1) to one']);
  expect(document.machines[0].states['n=0'][0].send).toBe('x(n=0)');
});

describe('an object that gains nine keys in any order', () => {
  const gaining = (test: (s: Loose) => boolean) =>
    expanded((m) => {
      const one = m.machine<Loose>('one', {});
      for (const key of 'abcdefghi') one.action(key, (s, step) => !s[key] && step.become({ ...s, [key]: 1 }));
      m.reachable('claim', one, test);
    }).document.description;

  test('gets a warning, which the expansion records, if its order could show', () => {
    expect(gaining((s) => Object.keys(s).join().length > 3)).toContain('Warning: equal values differ in too many ways');
  });

  test('gets none if it could not', () => {
    expect(gaining((s) => Object.values(s).filter((n) => n === 1).length > 3)).not.toContain('Warning');
  });
});

test.each([
  ['Object.keys(s).length', false],
  ['Object.entries(s).filter(([key, n]) => n > 0).map((entry) => entry[0]).includes(k)', false],
  ['Object.values(s).every(Boolean) && Object.hasOwn(s, k)', false],
  ['Math.max(0, ...Object.values(s))', false],
  ['Object.keys(s)[0]', true],
  ['Object.keys(s).map((key) => key)', true],
  ['Object.keys(s).includes(k, 1)', true],
  ['Object.keys(s).some((key, at) => at === 0)', true],
  ['Object.keys(s).some((...all) => all[1] === 0)', true],
  ['Object.keys(s).some((key) => log.push(key))', true],
  ['Object.keys(s).some((key) => (last = key))', true],
  ['Object.keys(s).some(helper)', true],
  ['String(...Object.keys(s))', true],
  ['[s].map(Object.keys).length', true],
  ['{ const { keys } = Object; }', true],
  ['{ for (const key in s) return key; }', true],
  ['JSON.stringify(s)', true],
  ['s.constructor.keys(s)', true],
])('whether %s may show the order of keys is %s', (body, shows) => {
  expect(factsOf(`(s) => ${body}`)!.listsKeys).toBe(shows);
});

test('the order of keys is told through another name for Object.keys', async () => {
  const { keys } = Object;
  const orders = () => [
    { x: 1, y: 1 },
    { y: 1, x: 1 },
  ];
  expect(await verdictOf(carrying(orders, (o) => keys(o)[0] === 'x'))).toBe('refuted');
});
