import { describe, expect, test } from 'vitest';
import { exitCode } from '../../checker/index.ts';
import type { Cover, PatternDocument, ProtocolDocument } from '../../shared/documents.ts';
import { protocol } from '../support/build.ts';
import { certificate, judge, outcome, run } from '../support/certificates.ts';
import { Plain } from '../support/plain.ts';
import { asking, expectAccepted, expectStopped } from './verdicts.ts';

/** Puts a word on a channel by a machine of its own, which then ends. */
const filling = (channel: string, word: string) => [
  '0',
  ...[...word].map((message, at) => `${at} ${channel}!${message} ${at + 1}`),
];

/** The outcome of a table of exactly the reachable states. */
function byReachable(document: ProtocolDocument, claim: string, covers: Cover[] = [{ claim }]) {
  const entries: Record<string, Record<string, string[]>[]> = {};
  for (const { states, queues } of new Plain({ ...document, claims: ['never-stuck'] }).search(1000).reached) {
    (entries[states.join(' ')] ??= []).push(
      Object.fromEntries(document.channels.map(({ name }, at) => [name, queues[at]])),
    );
  }
  return outcome(document, certificate(document, [{ covers, table: Object.entries(entries) }]), claim);
}

describe('the built-in claims', () => {
  test.each<[string, ProtocolDocument, string]>([
    ['all have ended', protocol({ A: ['s'], B: ['u'] }), 'ppp'],
    ['one has ended and one waits', protocol({ A: ['s'], B: ['u c?a v'] }), 'xxp'],
    ['ending is a deadlock with no final states', protocol({ A: ['s'] }, { final: { A: [] } }), 'xxp'],
    ['waiting in a final state', protocol({ A: ['s c?a s'] }, { final: { A: ['s'] } }), 'ppp'],
    ['a message is left after the end', protocol({ A: filling('c', 'a') }), 'pxp'],
    [
      'a final state refuses a message',
      protocol({ A: filling('c', 'b'), B: ['u c?a u'] }, { final: { B: ['u'] } }),
      'pxx',
    ],
    [
      'a final state takes the message',
      protocol({ A: filling('c', 'a'), B: ['u c?a u'] }, { final: { B: ['u'] } }),
      'ppp',
    ],
    ['a wrong head', protocol({ A: filling('c', 'ba'), B: ['u c?a v'] }), 'pxx'],
    ['a wrong head on one of two channels', protocol({ A: filling('c', 'b'), B: ['u c?a v', 'u d?a v'] }), 'pxp'],
    [
      'wrong heads on both channels',
      protocol({ A: filling('c', 'b'), C: filling('d', 'b'), B: ['u c?a v', 'u d?a v'] }),
      'pxx',
    ],
    ['a wrong head in a state that can also send', protocol({ A: filling('c', 'b'), B: ['u c?a v', 'u u'] }), 'ppp'],
    [
      'a wrong head that another reader takes',
      protocol({ A: filling('c', 'b'), B: ['u c?a u'], C: ['x c?b y'] }, { final: { B: ['u'] } }),
      'ppx',
    ],
    ['one machine waits while another loops', protocol({ A: ['s s'], B: ['u c?a v'] }), 'ppp'],
  ])('%s', (_, document, expected) => {
    const outcomes = ['deadlock-free', 'never-stuck', 'no-unspecified-reception'].map((claim) =>
      byReachable(document, claim),
    );
    expect(outcomes).toEqual([...expected].map((letter) => (letter === 'p' ? 'proved' : 'exclusion')));
  });
});

describe('patterns', () => {
  const ends = (word: string, pattern: Omit<PatternDocument, 'name'>) => {
    const document = protocol(
      { A: filling('c', word), B: ['u', 'v c!a v', 'v c!b v', 'v d!a v'] },
      { claims: [{ name: 'p', ...pattern }] },
    );
    return byReachable(document, 'p') === 'exclusion';
  };
  const matches = (expression: string, word: string) =>
    ends(word, { never: [{ states: { A: String(word.length) }, channels: { c: expression } }] });

  test.each([
    ['()', [''], ['a']],
    ['a b', ['ab'], ['a', 'ba', 'abb', '']],
    ['a | b b', ['a', 'bb'], ['ab', 'b']],
    ['a*', ['', 'aaa'], ['ab']],
    ['(a b)+', ['ab', 'abab'], ['', 'aba']],
    ['a? b', ['b', 'ab'], ['aab']],
    ['. .', ['ab', 'bb'], ['a', 'aaa']],
    ["(()*)* 'a'", ['a'], ['']],
  ])('%s', (expression, words, others) => {
    expect(words.filter((word) => matches(expression, word))).toEqual(words);
    expect(others.filter((word) => matches(expression, word))).toEqual([]);
  });

  test.each<[Omit<PatternDocument, 'name'>, boolean]>([
    [{ notStable: { A: '0' } }, true],
    [{ notStable: { A: ['1', '2'] } }, false],
    [{ cannotArrive: { message: 'a', on: 'c', at: { B: 'u' } } }, true],
    [{ cannotArrive: { message: 'b', on: 'c', at: { B: 'u' } } }, false],
    [{ cannotArrive: { on: 'c', at: { A: '0' } } }, false],
    [{ halfDuplex: ['c', 'd'] }, false],
    [{ bound: { c: 2, d: 0 } }, false],
    [{ bound: { d: 0, c: 1 } }, true],
    [{ never: [{ states: { B: 'v' } }, { states: { A: '2', B: 'u' } }] }, true],
    [{ never: [{ states: { A: '2', B: 'v' } }] }, false],
    [{ never: [{}] }, true],
  ])('%j', (pattern, violated) => expect(ends('ab', pattern)).toBe(violated));
});

describe('coverage', () => {
  const document = protocol(
    { A: ['s c!a t', 't t'], B: ['u c?a v'] },
    { claims: [{ name: 'p', never: [{ states: { A: 's', B: 'v' } }, { channels: { c: 'a a' } }] }] },
  );
  const when = (machine: string, ...states: string[]) => ({ when: { machine, states } });

  test.each<[string, string, Omit<Cover, 'claim'>[], string]>([
    ['no cover', 'p', [], 'unknown'],
    ['each alternative', 'p', [{ parts: ['alternative 1'] }, { parts: ['alternative 2', 'alternative 9'] }], 'proved'],
    ['one alternative', 'p', [{ parts: ['alternative 1'] }], 'coverage'],
    ['no parts', 'p', [{ parts: [] }], 'coverage'],
    ['one machine', 'no-unspecified-reception', [{ parts: ['machine A'] }], 'coverage'],
    ['each machine', 'deadlock-free', [{ parts: ['machine A'] }, { parts: ['machine B'] }], 'proved'],
    ['each machine but no channel', 'never-stuck', [{ parts: ['machine A', 'machine B'] }], 'coverage'],
    ['each machine and channel', 'never-stuck', [{ parts: ['machine A', 'machine B', 'channel c'] }], 'proved'],
    ['each state', 'p', [when('A', 's'), when('A', 't')], 'proved'],
    ['one state', 'p', [when('A', 's')], 'coverage'],
    ['one state twice', 'p', [when('A', 's'), when('A', 's', 's')], 'coverage'],
    ['a state that does not exist', 'p', [when('A', 's', 'ghost')], 'coverage'],
    ['a part again, in one state', 'p', [{}, { parts: ['alternative 1'], ...when('A', 's') }], 'proved'],
    ['no states', 'p', [when('A')], 'coverage'],
    ['states of two machines', 'p', [when('A', 's'), when('B', 'u')], 'coverage'],
    [
      'states split over parts',
      'p',
      [
        { parts: ['alternative 1'], ...when('A', 's') },
        { parts: ['alternative 2'], ...when('A', 't') },
      ],
      'coverage',
    ],
    ['a machine that does not exist', 'p', [{}, when('ghost')], 'coverage'],
  ])('%s', (_, claim, covers, expected) => {
    expect(
      byReachable(
        document,
        claim,
        covers.map((cover) => ({ claim, ...cover })),
      ),
    ).toBe(expected);
  });

  test('a cover is not checked for other alternatives', () => {
    const half = protocol(
      { A: ['s'] },
      { claims: [{ name: 'p', never: [{ channels: { c: '.' } }, {}] }], channels: ['c'] },
    );
    expect(byReachable(half, 'p', [{ claim: 'p', parts: ['alternative 1'] }])).toBe('coverage');
  });

  test('a cover is checked for what it names', () => {
    const left = protocol({ A: filling('c', 'a'), B: ['u d?a v'] });
    const only = (cover: Omit<Cover, 'claim'>) =>
      byReachable(left, 'never-stuck', [{ claim: 'never-stuck', ...cover }]);
    expect([only({ parts: ['machine A'] }), only({ parts: ['channel d'] }), only(when('A', '0'))]).toEqual([
      'coverage',
      'coverage',
      'coverage',
    ]);
    expect([only({ parts: ['machine B'] }), only({ parts: ['channel c'] }), only(when('A', '1'))]).toEqual([
      'exclusion',
      'exclusion',
      'exclusion',
    ]);
  });
});

describe('runs', () => {
  const document = protocol(
    { A: ['s c!a t', 't d!b w', 's t'], B: ['u c?a v', 'u c?b v', 'v c?a u'] },
    { lossy: ['c'] },
  );
  const start = { A: 's', B: 'u' };
  const stuck = ['A s c!a t', 'A t d!b w', 'B u c?a v'];

  test.each<[string, Record<string, string>, string[], string]>([
    ['a run to a violation', start, stuck, 'refuted'],
    ['with a loss', start, ['A s c!a t lost', 'A t d!b w'], 'refuted'],
    ['with an internal move', start, ['A s t', 'A t d!b w'], 'refuted'],
    ['too short', start, stuck.slice(0, 2), 'run'],
    ['empty', start, [], 'run'],
    ['from a state that is not initial', { A: 'w', B: 'u' }, [], 'run'],
    ['without a start for a machine', { A: 's' }, stuck, 'run'],
    ['a move from another state', start, ['A t d!b w'], 'run'],
    ['a wrong source', start, ['A t t', 'A t d!b w'], 'run'],
    ['a wrong target', start, ['A s c!a w lost'], 'run'],
    ['a wrong message', start, ['A s c!z t', 'A t d!b w'], 'run'],
    ['a wrong channel', start, ['A s d!a t', 'A t d!b w'], 'run'],
    ['a wrong reception', start, ['A s c!a t', 'A t d!b w', 'B u c?a v', 'B v c?b u'], 'run'],
    ['an unknown machine', start, ['Z s t', ...stuck], 'run'],
    ['a receive from an empty channel', start, ['A s t', 'A t d!b w', 'B u c?a v'], 'run'],
    ['a receive of another message', start, ['A s c!a t', 'A t d!b w', 'B u c?b v'], 'run'],
    ['a receive of a lost message', start, ['A s c!a t lost', 'A t d!b w', 'B u c?a v'], 'run'],
    ['a message received twice', start, [...stuck, 'B v c?a u'], 'run'],
    ['a loss on a reliable channel', start, ['A s t', 'A t d!b w lost'], 'run'],
    ['a receive marked as lost', start, ['A s c!a t', 'A t d!b w', 'B u c?a v lost'], 'run'],
  ])('%s', (_, from, steps, expected) => {
    expect(
      outcome(document, certificate(document, [], { runs: [run('never-stuck', from, steps)] }), 'never-stuck'),
    ).toBe(expected);
  });

  test('a run speaks only of its claim, and gives its last state', () => {
    const results = judge(document, certificate(document, [], { runs: [run('never-stuck', start, stuck)] }));
    expect(results.map(({ verdict }) => verdict)).toEqual(['unknown', 'refuted', 'unknown']);
    expect(results[1]).toMatchObject({
      trace: { length: 3 },
      end: { state: { A: 'w', B: 'v' }, content: { d: ['b'] } },
    });
  });

  test('the last content is read oldest message first', () => {
    const claims = ['a b', 'b a'].map((word) => ({ name: word, never: [{ channels: { c: word } }] }));
    const two = protocol({ A: filling('c', 'ab') }, { claims, channels: ['unused'] });
    const runs = claims.map(({ name }) => run(name, { A: '0' }, ['A 0 c!a 1', 'A 1 c!b 2']));
    const [inOrder, reversed] = judge(two, certificate(two, [], { runs }));
    expect(inOrder).toEqual({
      kind: 'pattern',
      rules: ['run'],
      name: 'a b',
      verdict: 'refuted',
      trace: runs[0].steps,
      end: { state: { A: '2' }, content: { c: ['a', 'b'] } },
    });
    expect(reversed.verdict).toBe('rejected');
  });

  test('a false proof beside a true run is rejected', () => {
    const both = certificate(document, [{ covers: ['never-stuck'], table: [] }], {
      runs: [run('never-stuck', start, stuck)],
    });
    expect(outcome(document, both, 'never-stuck')).toBe('initial');
  });
});

test.each([
  [[], 3],
  [['proved'], 0],
  [['proved', 'unknown'], 3],
  [['unknown', 'refuted'], 1],
  [['refuted', 'rejected', 'proved'], 4],
])('the exit code of %j is %i', (verdicts, code) => {
  expect(exitCode(verdicts.map((verdict) => ({ verdict })) as never)).toBe(code);
});

test('coverage: a cover of another claim in the same proof neither counts nor is held against this one', () => {
  const question = (last: string) =>
    asking({ never: [{ states: { A: 'y' } }, { states: { A: last } }] }, { A: ['s t', 'y', 'z'] });
  const [first, other] = [{ parts: ['alternative 1'] }, { claim: 'never-stuck' }];
  expectStopped('coverage', question('t'), { covers: [first, other] });
  expectAccepted(question('z'), { covers: [{}, { ...other, when: { machine: 'Z', states: [] } }] });
});

test('coverage: one part may be covered outright and another by cases', () => {
  const question = asking({ never: [{ states: { A: 'y' } }, { states: { A: 'z' } }] }, { A: ['s', 'y', 'z'] });
  const when = { machine: 'A', states: ['s', 'y', 'z'] };
  expectAccepted(question, { covers: [{ parts: ['alternative 1'] }, { parts: ['alternative 2'], when }] });
});
