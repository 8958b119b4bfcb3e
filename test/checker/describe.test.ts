import { expect, test } from 'vitest';
import { type ClaimResult, describeResult } from '../../checker/index.ts';
import { protocol } from '../support/build.ts';
import { certificate, judge } from '../support/certificates.ts';

const step = { machine: 'A', from: 's', to: 't' };
const rejected = (more: object): ClaimResult => ({
  name: 'p',
  verdict: 'rejected',
  rejection: { obligation: 'run', reason: 'why', ...more },
});
const FAILS = 'rejected p: obligation "run" fails: why';

test.each<[ClaimResult, string[]]>([
  [
    { name: 'deadlock-free', verdict: 'proved' },
    ['proved   deadlock-free: the machines never all wait, unfinished, on empty channels'],
  ],
  [{ name: 'a: b\n', verdict: 'proved' }, ['proved   "a: b\\n": no reachable state violates it']],
  [{ name: 'p', verdict: 'unknown' }, ['unknown  p: the certificate has nothing for this claim']],
  [
    { name: 'p', verdict: 'refuted', trace: [step], end: { state: {}, content: {} } },
    ['refuted  p: a run of length 1 violates it'],
  ],
  [rejected({}), [FAILS]],
  [rejected({ move: step, content: {} }), [FAILS, '  move:     A moves, from s to t', '  channels: all empty']],
  [rejected({ move: { ...step, receive: 'm', on: 'c' } }), [FAILS, '  move:     A receives m on c, from s to t']],
  [
    rejected({ move: { ...step, send: 'm', on: 'c', lost: true } }),
    [FAILS, '  move:     A sends m on c (lost), from s to t'],
  ],
])('case %#', (result, lines) => expect(describeResult(result)).toEqual(lines));

test('a content is shown channel by channel, oldest message first', () => {
  const leaving = protocol({ A: ['s s', 't s'] }, { channels: ['c', 'd'] });
  const [escape] = judge(
    leaving,
    certificate(leaving, [
      {
        covers: ['deadlock-free'],
        table: [
          ['s', [{}]],
          ['t', [{ c: 'ab', d: 'c' }]],
        ],
      },
    ]),
  );
  expect(describeResult(escape).at(-1)).toBe('  channels: c=[a b], d=[c]');
});
