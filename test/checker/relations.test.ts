import { describe, expect, test } from 'vitest';
import { describeResult } from '../../checker/index.ts';
import { protocol } from '../support/build.ts';
import { certificate, judge, outcome, type Sketch } from '../support/certificates.ts';

const ALL = ['deadlock-free', 'never-stuck', 'no-unspecified-reception'];
const MACHINES = { A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u'] };
const pingPong = protocol(MACHINES);
const TABLE: Sketch['table'] = [
  ['s u', [{}]],
  ['t u', [{ c: 'a' }, { d: 'b' }]],
  ['t v', [{}]],
];
const withTable = (table: Sketch['table'], more = {}) => certificate(pingPong, [{ covers: ALL, table, ...more }]);

describe('initial, step and exclusion', () => {
  test.each<[string, Sketch['table'], string]>([
    ['the reachable states', TABLE, 'proved'],
    ['no entries', [], 'initial'],
    ['no entry for the initial state', TABLE.slice(1), 'initial'],
    ['an initial entry without the empty content', TABLE.with(0, ['s u', [{ c: 'a' }]]), 'initial'],
    ['the result of a send missing', TABLE.with(1, ['t u', [{ d: 'b' }]]), 'step'],
    ['the result of a receive missing', TABLE.slice(0, 2), 'step'],
    ['a message in the wrong channel', TABLE.with(1, ['t u', [{ d: 'a' }, { d: 'b' }]]), 'step'],
    ['a deadlock in the table', TABLE.with(1, ['t u', [{ c: 'a' }, { d: 'b' }, {}]]), 'exclusion'],
    ['two entries for one state', [...TABLE, TABLE[0]], 'table'],
    ['an entry for a state that is gone', [...TABLE, ['gone u', [{}]], ['lost u', [{}]]], 'proved'],
  ])('%s', (_, table, expected) => expect(outcome(pingPong, withTable(table), 'deadlock-free')).toBe(expected));

  test('a machine that the protocol lacks', () => {
    expect(outcome(pingPong, withTable(TABLE, { machines: ['A', 'C'] }), 'deadlock-free')).toBe('table');
  });

  test('every combination of initial states', () => {
    const twoStarts = protocol({ A: ['a a', 'b b'], B: ['x x', 'y y'] }, { initial: { A: ['a', 'b'], B: ['x', 'y'] } });
    const rows = ['a x', 'a y', 'b x', 'b y'].map((states): Sketch['table'][0] => [states, [{}]]);
    const verdict = (table: Sketch['table']) =>
      outcome(twoStarts, certificate(twoStarts, [{ covers: ALL, table }]), 'never-stuck');
    expect(verdict(rows)).toBe('proved');
    expect(rows.map((_, at) => verdict(rows.toSpliced(at, 1)))).toEqual(rows.map(() => 'initial'));
  });

  test('internal moves and lost messages are steps', () => {
    expect(outcome(protocol({ ...MACHINES, A: [...MACHINES.A, 's t'] }), withTable(TABLE), 'deadlock-free')).toBe(
      'step',
    );
    const [result] = judge(protocol(MACHINES, { lossy: ['c'] }), withTable(TABLE), 'deadlock-free');
    expect(result).toMatchObject({ rejection: { obligation: 'step', move: { send: 'a', lost: true } } });
  });

  test('a message is appended at the tail and taken at the head', () => {
    const two = protocol({ A: ['s c!a t', 't c!b u', 'u c?a v', 'v v'] });
    const verdict = (word: string, rest: string) =>
      outcome(
        two,
        certificate(two, [
          {
            covers: ALL,
            table: [
              ['s', [{}]],
              ['t', [{ c: 'a' }]],
              ['u', [{ c: word }]],
              ['v', [{ c: rest }]],
            ],
          },
        ]),
        'deadlock-free',
      );
    expect([verdict('ab', 'b'), verdict('ba', 'b'), verdict('ab', 'a')]).toEqual(['proved', 'step', 'step']);
  });

  test('an automaton with a loop covers an unbounded channel, and a finite one does not', () => {
    const stream = protocol({ A: ['s c!a s'], B: ['u c?a u'] });
    const looping = certificate(stream, [{ covers: ALL, table: [['s u', 'any']] }], {
      nodes: [['any', 'c', { a: 'any' }, 'end']],
    });
    expect(judge(stream, looping).map(({ verdict }) => verdict)).toEqual(['proved', 'proved', 'proved']);
    const [finite] = judge(
      stream,
      certificate(stream, [{ covers: ALL, table: [['s u', [{}, { c: 'a' }, { c: 'aa' }]]] }]),
    );
    expect(finite).toMatchObject({ rejection: { obligation: 'step', content: { c: ['a', 'a'] } } });
  });

  test('a failed walk leaves nothing in the memo for the next claim', () => {
    const sketch = (claim: string): Sketch => ({
      covers: [claim],
      table: [
        ['s u', 'end'],
        ['t u', 'end'],
      ],
    });
    const twice = certificate(pingPong, ALL.map(sketch));
    expect(judge(pingPong, twice)).toMatchObject(
      ALL.map(() => ({ rejection: { obligation: 'step', move: { send: 'a' } } })),
    );
    const shared = certificate(pingPong, [
      { covers: ['never-stuck', 'never-stuck'], table: TABLE.slice(1) },
      { covers: ['deadlock-free'], table: TABLE.slice(1) },
    ]);
    expect(judge(pingPong, shared).map(({ verdict }) => verdict)).toEqual(['rejected', 'rejected', 'unknown']);
  });
});

describe('after an edit', () => {
  test('the rejection names the obligation, the state, the move and a content', () => {
    const edited = protocol({ ...MACHINES, A: [...MACHINES.A, 't c!z t'] });
    const [result] = judge(edited, withTable(TABLE), 'never-stuck');
    expect(describeResult(result)).toEqual([
      'rejected never-stuck: obligation "step" fails: this move leads out of the table',
      '  state:    A=t, B=u',
      '  move:     A sends z on c, from t to t',
      '  channels: c=[a]',
    ]);
  });

  test.each([
    ['machines and channels in another order', protocol({ B: MACHINES.B, A: MACHINES.A }, { channels: ['d', 'c'] })],
    ['a receive that never fires', protocol({ ...MACHINES, B: [...MACHINES.B, 'u c?z w'] })],
    ['a channel that nobody writes', protocol(MACHINES, { channels: ['spare'] })],
    ['a bystander', protocol({ ...MACHINES, C: ['x x'] })],
  ])('%s keeps the certificate', (_, edited) => {
    expect(judge(edited, withTable(TABLE)).map(({ verdict }) => verdict)).toEqual(['proved', 'proved', 'proved']);
  });

  test('a channel that the certificate never mentions is still a channel', () => {
    expect(
      outcome(protocol({ ...MACHINES, A: [...MACHINES.A, 's spare!a s'] }), withTable(TABLE), 'deadlock-free'),
    ).toBe('step');
  });
});

describe('names are ordinary', () => {
  test.each(['__proto__', 'constructor', 'a#b', 'a,b', 'end', 'null', '0'])('%s', (name) => {
    const odd = protocol({ [name]: [`${name} ${name}!${name} t`, `t ${name}?${name} ${name}`] });
    const table: Sketch['table'] = [
      [name, [{}]],
      ['t', [{ [name]: [name] }], { test: name, head: { [name]: [name] } }],
    ];
    expect(outcome(odd, certificate(odd, [{ covers: ALL, table }]), 'never-stuck')).toBe('proved');
    expect(outcome(odd, certificate(odd, [{ covers: ALL, table: table.slice(0, 1) }]), 'never-stuck')).toBe('step');
  });

  test('composite states do not run together', () => {
    const commas = protocol({ A: ['a,b a'], B: ['c b,c'] });
    expect(outcome(commas, certificate(commas, [{ covers: ALL, table: [['a b,c', [{}]]] }]), 'never-stuck')).toBe(
      'initial',
    );
    const many = protocol(
      {
        A: ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '10', '11'],
        B: ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '10', '11'],
      },
      { initial: { A: ['1'], B: ['11'] } },
    );
    expect(outcome(many, certificate(many, [{ covers: ALL, table: [['11 1', [{}]]] }]), 'never-stuck')).toBe('initial');
  });
});
