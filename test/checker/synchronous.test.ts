// Each rejected table here is consistent and excludes the claim, which is false: only the side condition stops it.
import { expect, test } from 'vitest';
import type { ProtocolDocument } from '../../shared/documents.ts';
import { protocol } from '../support/build.ts';
import { certificate, outcome, type Sketch } from '../support/certificates.ts';
import { Plain } from '../support/plain.ts';

function verdict(
  document: ProtocolDocument,
  synchronous: string[],
  table: Sketch['table'],
  claim = 'deadlock-free',
  machines?: string[],
) {
  return outcome(document, certificate(document, [{ covers: [claim], synchronous, table, machines }]), claim);
}
const isFalse = (document: ProtocolDocument, claim = 'deadlock-free') =>
  new Plain(document).search(500).shortest.has(claim);
const empty = (...states: string[]): Sketch['table'] => states.map((state) => [state, [{}]]);

const RING = { A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u'] };
const RING_TABLE: Sketch['table'] = [...empty('s u', 't v'), ['t u', [{ d: 'b' }]]];

test('a ring keeps one channel', () => {
  expect(verdict(protocol(RING), ['c'], RING_TABLE)).toBe('proved');
  expect(verdict(protocol(RING), ['c'], RING_TABLE.toSpliced(1, 1))).toBe('step');
});

test('a tree keeps none, however much is sent', () => {
  expect(
    verdict(protocol({ A: ['s c!a s', 's d!a s'], B: ['u c?a u'], C: ['x d?a x'] }), ['c', 'd'], empty('s u x')),
  ).toBe('proved');
});

test('a send joins only a receive of its message on its channel, and each such receive', () => {
  const choosy = protocol({ A: ['s c!a s'], B: ['u c?a u', 'u c?b v', 'u d?a w'] });
  expect(verdict(choosy, ['c'], empty('s u'))).toBe('proved');
  expect(verdict(protocol({ A: ['s c!a s'], B: ['u c?a u', 'u c?a v'] }), ['c'], empty('s u'))).toBe('step');
});

test('a lossy send may also go alone', () => {
  expect(verdict(protocol(RING, { lossy: ['c'] }), ['c'], RING_TABLE)).toBe('step');
});

test.each<[string, Record<string, string[]>, string[], Sketch['table']]>([
  ['a whole ring', { A: ['s c!a t', 't d?b w', 'w d?b w'], B: ['u d!b v', 'v c?a x'] }, ['c', 'd'], empty('s u')],
  ['a parallel channel', { A: ['s c!a t', 't d!b w'], B: ['u d?b v', 'v c?a x', 'x c?a x'] }, ['c'], empty('s u')],
  [
    'a longer path',
    { A: ['s c!a t', 't d!b w'], B: ['u e?b v', 'v c?a x', 'x c?a x'], C: ['p d?b q', 'q e!b r'] },
    ['c'],
    empty('s u p'),
  ],
  ['a channel to itself', { A: ['s c!a t', 't c?a u', 'u c?a u'] }, ['c'], empty('s')],
  [
    'a second writer of another channel',
    { A: ['s c!a t', 't d!x w'], B: ['u d!y v', 'v c?a z'], C: ['p d?x q', 'q d?y r', 'r d?y r', 'p d?y k', 'k k'] },
    ['c'],
    [
      ['s u p', [{}]],
      ['s v p', [{ d: 'y' }]],
      ['t z p', [{ d: 'y' }]],
      ['w z p', [{ d: 'yx' }]],
      ...empty('s v k', 't z k'),
      ['w z k', [{ d: 'x' }]],
    ],
  ],
  [
    'a second reader of another channel',
    { A: ['s c!a t', 't d?x w'], B: ['u d?y v', 'v c?a z', 'z c?a z'], C: ['p d!x q', 'q d!y r'] },
    ['c'],
    [
      ['s u p', [{}]],
      ['s u q', [{ d: 'x' }]],
      ['s u r', [{ d: 'xy' }]],
    ],
  ],
  [
    'a path back along another synchronous channel',
    { A: ['s c!a t', 't d?a w'], B: ['u e?a v', 'v c?a x', 'x c?a x'], C: ['p d!a q', 'q e!a r'] },
    ['c', 'd'],
    empty('s u p'),
  ],
  ['two readers', { A: ['s c!a t'], B: ['u c?b v'], C: ['p c?a q'] }, ['c'], empty('s u p')],
])('%s', (_, machines, synchronous, table) => {
  expect(isFalse(protocol(machines))).toBe(true);
  expect(verdict(protocol(machines), synchronous, table)).toBe('synchronous');
});

test.each([
  ['two writers', { A: ['s c!a s'], B: ['u c?a u'], C: ['p c!a p'] }, 's u p'],
  ['no writer', { A: ['s s'], B: ['u c?a u'] }, 's u'],
  ['no reader', { A: ['s c!a s'] }, 's'],
  ['no such channel', { A: ['s s'] }, 's'],
])('%s', (_, machines, states) => expect(verdict(protocol(machines), ['c'], empty(states))).toBe('synchronous'));

test('the violations must have the synchronous channels empty', () => {
  const machines = { A: ['s c!a t'], B: ['u c?b v'] };
  const pattern = (expression?: string) =>
    protocol(machines, {
      claims: [{ name: 'p', never: [{ states: { A: 't' }, channels: expression ? { c: expression } : {} }] }],
    });
  for (const claim of ['never-stuck', 'no-unspecified-reception']) {
    expect(isFalse(protocol(machines), claim)).toBe(true);
    expect(verdict(protocol(machines), ['c'], empty('s u'), claim)).toBe('synchronous');
  }
  for (const expression of [undefined, 'a', '.', 'a?', 'a*', '() a', '(() | a)', 'b? a', '()+ a+']) {
    expect(isFalse(pattern(expression), 'p')).toBe(true);
    expect(verdict(pattern(expression), ['c'], empty('s u'), 'p')).toBe('synchronous');
  }
  for (const expression of ['()', '()* ()'])
    expect(verdict(pattern(expression), ['c'], empty('s u'), 'p')).toBe('proved');
});

test('it combines with neither priorities nor hiding', () => {
  expect(verdict(protocol(RING), ['c'], RING_TABLE.with(0, ['s u', [{}], ['A', 'B']]))).toBe('synchronous');
  expect(verdict(protocol({ ...RING, C: ['x x'] }), ['c'], RING_TABLE, 'deadlock-free', ['A', 'B'])).toBe(
    'synchronous',
  );
});
