// A `.nuscr` file is projected as nuScr projects it.
import { expect, test } from 'vitest';
import { parse } from '../../generator/index.ts';
import { workspace } from '../support/cli.ts';
import { movesOf, refuted, scribble, warnings } from '../support/scribble.ts';

const FILE = 'f.nuscr';

/** A tells B which of two branches it takes. C is not told. */
const either = (one: string, other: string): string => scribble(`choice at A { a A>B; ${one} } or { b A>B; ${other} }`);

const SEND_FIRST = either('ping C>B; paid B>C;', 'ping C>B; free B>C;');

test.each([
  [
    'a send',
    SEND_FIRST,
    ['send-ping C>B!ping await-paid-or-free', 'await-paid-or-free B>C?paid end', 'await-paid-or-free B>C?free end'],
  ],
  [
    'a receive',
    either('x B>C; y B>C;', 'x B>C; z B>C;'),
    ['await-x B>C?x await-y-or-z', 'await-y-or-z B>C?y end', 'await-y-or-z B>C?z end'],
  ],
  [
    'some of several receives',
    either('choice at B { x B>C; u B>C; } or { y B>C; }', 'x B>C; v B>C;'),
    ['await-x-or-y B>C?x await-u-or-v', 'await-x-or-y B>C?y end', 'await-u-or-v B>C?u end', 'await-u-or-v B>C?v end'],
  ],
  ['a loop', either('rec X { x C>B; continue X; }', 'rec X { x C>B; continue X; }'), ['send-x C>B!x X', 'X C>B!x X']],
  [
    'sends that one branch has inside a choice',
    either('x C>B; y C>B; z C>B;', 'x C>B; choice at A { c A>B; y C>B; z C>B; } or { d A>B; y C>B; z C>B; }'),
    ['send-x C>B!x send-y', 'send-y C>B!y send-z', 'send-z C>B!z end'],
  ],
  ['a send in a choice with one branch', either('x C>B;', 'choice at C { x C>B; }'), ['send-x C>B!x end']],
  [
    'a send, with more after the choice',
    scribble('choice at A { a A>B; x C>B; y B>C; } or { b A>B; x C>B; z B>C; } w C>A;'),
    ['send-x C>B!x await-y-or-z', 'await-y-or-z B>C?y send-w', 'await-y-or-z B>C?z send-w', 'send-w C>A!w end'],
  ],
])('branches that share %s are merged and proved', async (_, text, moves) => {
  expect(movesOf(text, 'C', FILE)).toEqual(moves);
  expect(warnings(text, FILE)).toEqual([]);
  expect(await refuted(text, FILE)).toEqual([]);
});

test('the extension settles the dialect, in either case', () => {
  const w = workspace({ 'a.nuscr': SEND_FIRST, 'b.NUSCR': SEND_FIRST, 'c.scr': SEND_FIRST });
  expect(['a.nuscr', 'b.NUSCR', 'c.scr'].map((file) => w.fifocert('prove', file).status)).toEqual([0, 0, 1]);
  expect(w.fifocert('check', 'a.nuscr').status).toBe(0);
});

test.each([
  ['an end and a receive', either('x B>C;', 'x B>C; y B>C;')],
  ['different sends', either('x B>C; y C>B;', 'x B>C; z C>B;')],
  ['receives from different roles', either('x B>C; y A>C;', 'x B>C; z B>C;')],
])('%s stay apart, with a warning', async (_, text) => {
  expect(warnings(text, FILE)).toContainEqual(expect.stringContaining('after x, C may go on as in any branch'));
  expect(await refuted(text, FILE)).not.toEqual([]);
});

test('nothing is merged if two branches start with one label', async () => {
  const text = scribble('choice at A { a A>B; x A>B; } or { choice at A { b A>B; } or { a A>B; y A>B; } }');
  expect(warnings(text, FILE)).toContainEqual(expect.stringContaining('an earlier branch starts with a too'));
  expect(await refuted(text, FILE)).toContain('no-unexpected-message');
});

test("a loop at the start of a branch follows nuScr's projection, and the warning says that its machine differs", () => {
  const text = scribble('choice at A { rec X { a A>B; continue X; } } or { b A>B; }');
  expect(movesOf(text, 'A', FILE)).toEqual(['send-a-or-b A>B!a X', 'send-a-or-b A>B!b end', 'X A>B!a X']);
  expect(warnings(text, FILE)).toEqual([expect.stringContaining("nuScr's --fsm differs")]);
});

test('a protocol without messages is read, and each role gets a warning', async () => {
  const text = 'protocol P(role A, role B) { }';
  expect(warnings(text, FILE)).toHaveLength(2);
  expect(await refuted(text, FILE)).toEqual([]);
});

test('a call gets a warning under the pragma that changes its meaning', () => {
  const text = `(*# NestedProtocols #*)\n${scribble('a A>B; do P(A, B);')}`;
  expect(parse(text, FILE).warnings).toEqual([{ message: expect.stringContaining('adds invitations'), line: 2 }]);
});

test('a merge that grows exponentially is refused', () => {
  const step = 'choice at B { x B>C; } or { y B>C; } ';
  const branches = `{ a A>B; x B>C; continue X; } or { b A>B; y B>C; continue X; }`;
  const text = scribble(`rec X { choice at A ${branches} or { c A>B; x B>C; ${step.repeat(30)} z B>C; } }`);
  expect(() => parse(text, FILE)).toThrow('unfolds to too many moves');
});
