// A loop that projection would leave out, so that the machines run what follows it.
import { expect, test } from 'vitest';
import { parse } from '../../generator/index.ts';
import { movesOf, scribble, warnings } from '../support/scribble.ts';

const atLine2 = (reason: string): unknown =>
  expect.objectContaining({ line: 2, reason: expect.stringContaining(reason) });

/** The loop is on line 2, in a branch, and a message follows the choice. */
const inBranch = (loop: string): string => scribble(`choice at A { hang A>B;\n${loop} } or { ok A>B; } bye A>B;`);

test.each([
  'rec X { continue X; }',
  'rec X { rec Y { continue X; } }',
  'rec X { rec Y { } continue X; }',
  'rec X { choice at A { continue X; } }',
  'rec X { choice at A { continue X; } or { continue X; } }',
  'rec X { choice at A { continue X; } or { } }',
  'rec X { rec Y { choice at B { continue X; } or { continue Y; } } }',
  'rec X [n<A>: int = 0] { continue X [n + 1]; }',
])('%s in a branch is an error in both dialects', (loop) => {
  for (const file of ['f.scr', 'f.nuscr']) expect(() => parse(inBranch(loop), file)).toThrow(atLine2('is unguarded'));
});

test.each(['do Q(A, B);', 'do Q(B, A);', 'do R(A, B);'])('so is a call that only repeats itself by %s', (call) => {
  const callees = `aux ${scribble(call, 'Q').trim()} aux ${scribble('do Q(A, B);', 'R')}`;
  const text = scribble('choice at A { hang A>B; do Q(A, B); } or { ok A>B; } bye A>B;') + callees;
  for (const file of ['f.scr', 'f.nuscr']) expect(() => parse(text, file)).toThrow(atLine2('is unguarded'));
});

test.each([
  ['a A>B;\nrec X { continue X; } b B>A;', 'is unguarded'],
  ['a A>B;\nrec X { continue X; }', 'is unguarded'],
  ['rec X { choice at A { a A>B; } or {\ncontinue X; } }', 'is unguarded'],
  ['rec X { a A>B; continue X; }\nb C>D;', 'the protocol never gets here'],
])("what scribble-java's tests allow gets a warning, and is an error for nuScr: %j", (body, fault) => {
  expect(parse(scribble(body), 'f.scr').warnings).toContainEqual({ message: expect.stringContaining(fault), line: 2 });
  expect(() => parse(scribble(body), 'f.nuscr')).toThrow(atLine2(fault));
});

test('a loop is guarded by a message in a call, or in a choice before the jump', () => {
  const called = scribble('rec X { do Q(A, B); continue X; }') + `aux ${scribble('a A>B;', 'Q')}`;
  const chosen = scribble('rec X { choice at A { a A>B; } or { b A>B; } continue X; }');
  for (const file of ['f.scr', 'f.nuscr']) {
    expect(movesOf(called, 'A', file)).toEqual(['X A>B!a X']);
    expect([...warnings(called, file), ...warnings(chosen, file)]).toEqual([]);
  }
});
