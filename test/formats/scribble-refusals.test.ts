// What the Scribble reader refuses, and which files it is given.
import { describe, expect, test } from 'vitest';
import { identify } from '../../generator/formats/registry.ts';
import { DEFAULT_LIMITS, parse } from '../../generator/index.ts';
import { INPUTS } from '../bench/large-inputs.ts';
import { workspace } from '../support/cli.ts';
import { scribble } from '../support/scribble.ts';

const HEADER = 'global protocol P(role A, role B)';
const SIMPLE = scribble('a A>B;');
const inBody = (statement: string) => `${HEADER} { a() from A to B;\n${statement} }`;

test.each([
  ['imports', `module m;\nimport other.M;\n${SIMPLE}`],
  ['local protocols', 'module m;\nlocal protocol P at A(role A, role B) { a() to B; }'],
  ['explicit connections', `\nexplicit ${SIMPLE}`],
  ['explicit connections', inBody('connect A to B;')],
  ['explicit connections', inBody('hello() connect A to B;')],
  ['explicit connections', inBody('disconnect A and B;')],
  ['nested protocols', '(*# NestedProtocols #*)\nnested protocol P(role A; new role B) {}'],
  ['nested protocols', inBody('A calls P(A, B);')],
  ['time constraints', `\ntimed ${SIMPLE}`],
  ['time constraints', inBody('b() from A to B within [0;1] using t and resetting ();')],
  ['protocol instances', `${HEADER}\ninstantiates Q(A, B);`],
  ['annotations before the ";"', inBody('b(n: int) from A to B @"n > 0";')],
  ['annotations before a protocol or a statement', `${HEADER} {\n@"n > 0" }`],
  ['indexed roles', '\nglobal protocol P(role A(k), role B) {}'],
  ['indexed roles', inBody('b() from A[1..k] to B;')],
  ['named scopes', inBody('do inner: P(A, B);')],
  ['renamed roles', inBody('do P(A as B, B as A);')],
  ['routed messages', inBody('b() from A to B via R;')],
  ['roles that may crash', '\nglobal protocol P(reliable role A, role B) {}'],
  ['parallel blocks', inBody('par { b() from A to B; } and { c() from B to A; }')],
  ['interrupts', inBody('interruptible { b() from A to B; } with { c() by B; }')],
])('%s are refused by name and line %#', (feature, text) => {
  expect(() => parse(text, 'f')).toThrow(new RegExp(`^f:2:\\d+: ${feature} \\(".+"\\) are not supported$`));
  expect(identify(text, 'f.scr')).toMatchObject({ kind: 'protocol', format: 'scribble' });
});

test.each([
  [inBody('b() from A to b;'), 'unknown role "b"; did you mean "B"?'],
  [inBody('b() from A to A;'), '"A" cannot send a message to itself'],
  [inBody('b() from A to B'), 'expected ";", found "}"'],
  [inBody('chioce at A { }'), 'found "chioce" with no "(" or "from" after it'],
  [inBody('rec X { } continue X;'), 'this "continue" is in no "rec" named "X"'],
  [`${HEADER} { rec X { do Q(A, B); } }\naux ${scribble('a A>B; continue X;', 'Q')}`, 'is in no "rec" named "X"'],
  [inBody('do Other(A, B);'), 'unknown protocol "Other"'],
  [inBody('do P(A);'), '"P" takes 2 roles, not 1'],
  [inBody('do P<m()>(A, B);'), '"P" takes 0 arguments, not 1'],
  [inBody('do P(A, A);'), 'role "A" is given twice'],
  ['global protocol P<type T>(role A, role B) {\ndo P<m()>(A, B); }', 'parameter "T" takes a type'],
  [`type <x> "" as T;\n${scribble('T from A to B;')}`, '"T" is a type, not a message'],
  [`sig <x> "" as S;\n${scribble('m(S) from A to B;')}`, '"S" is a message (sig), not a type'],
  ['sig <x> "" as S;\ndata <x> "" as S;', '"S" is declared twice'],
  ['module m;\ntype <x> “a” as T;', 'expected a name in straight double quotes'],
  [SIMPLE + SIMPLE, 'duplicate protocol "P"'],
  ['\nglobal protocol P(role A, role A) {}', 'duplicate role "A"'],
  [`${SIMPLE}aux ${scribble('a A>Z;', 'Unused')}`, 'unknown role "Z"'],
  [inBody('do P(A, B); b() from A to B;'), 'this recursive call of "P" must come last'],
  [
    inBody('rec X { choice at A { b() from A to B; continue X; } or { c() from A to B; } d() from B to A; }'),
    'only tail recursion',
  ],
  [inBody('rec X { b() from A to B; continue X; } c() from A to B;'), '"A" never gets here'],
  [
    inBody('choice at A { b() from B to A; } or { c() from B to A; }'),
    '"B" sends before any message tells it which branch "A" chose on line 2',
  ],
  [
    `\n${scribble('rec X { x C>B; choice at A { a A>B; continue X; } or { b A>B; } }')}`,
    '"C" sends before any message',
  ],
  [inBody('choice at A { b() from A to B; } or { }'), '"A" sends nothing in this branch'],
  [`\n${HEADER} { rec X { continue X; } }`, 'protocol "P" has no messages'],
  ['module m;\n', 'the file holds no global protocol'],
  [`${HEADER}\n{ rec X { a() from A to B; }`, 'this "{" is never closed'],
  [`\n(* (* *) ${SIMPLE}`, 'this comment is never closed'],
  [`${SIMPLE}/* open`, 'this comment is never closed'],
  [inBody(`b(${'int, '.repeat(300)}int) from A to B;`), 'a message can have at most 1000 characters'],
])('an ill-formed protocol %# gets an error at its line', (text, reason) => {
  expect(() => parse(text, 'f')).toThrow(expect.objectContaining({ line: 2, reason: expect.stringContaining(reason) }));
});

test.each([
  ['a later send', 'x C>B; y C>D;', 'x C>B; z C>D;'],
  ['one more send', 'x C>B; y C>D;', 'x C>B;'],
  ['the options of a choice', 'choice at C { x C>D; } or { y C>D; }', 'choice at C { x C>D; } or { z C>D; }'],
  ['a send after a choice', 'choice at C { x C>B; } y C>D;', 'choice at C { x C>B; } z C>D;'],
  ['a loop', 'rec X { x C>D; continue X; }', 'x C>D; x C>D;'],
])('a role that is not told the branch is refused if it starts alike but differs in %s', (_, one, other) => {
  const text = scribble(`choice at A { a A>B; ${one} } or { b A>B; ${other} }`);
  expect(() => parse(text)).toThrow(/"C" \w+ before any message tells it .* depends on the branch/);
});

describe('limits', () => {
  test.each([
    ['scribble', 'nesting', 1001, 'nested deeper than the limit of 1000 levels (--max-depth)'],
    ['scribble-calls', 'nesting', 1001, 'calls and blocks nest deeper than the limit of 1000 levels (--max-depth)'],
    ['scribble-calls', 'width', 40, 'is too large once each "do" is replaced'],
    ['scribble-roles', 'length', 6000, 'has too many roles for its length'],
    ['scribble-loops', 'length', 1000, 'unfolds to too many moves'],
  ] as const)('%s in %s', (family, dimension, size, reason) => {
    expect(() => parse(INPUTS[family][dimension](size).model)).toThrow(reason);
  });

  test("the starts of branches are limited too, in nuScr's dialect", () => {
    expect(() => parse(INPUTS['scribble-loops'].length(5000).model, 'f.nuscr')).toThrow('unfolds to too many moves');
  });

  test('nesting up to the limit is read, and the limit can be changed', () => {
    for (const family of ['scribble', 'scribble-calls', 'scribble-loops']) {
      const { model } = INPUTS[family].nesting(998);
      // In a new process no function is optimised yet, so each takes the most stack.
      const converted = workspace({ 'deep.scr': model }).fifocert('convert', 'deep.scr', '-o', 'deep.json');
      expect(converted.status, converted.stderr).toBe(0);
      expect(() => parse(model, 'f', { ...DEFAULT_LIMITS, depth: 500 })).toThrow('--max-depth');
    }
  });
});

describe('in a folder', () => {
  test.each([
    ['notes.md', SIMPLE],
    ['two', SIMPLE + scribble('a A>B;', 'Q')],
    ['long.scr', `module m; ${'type <java> "a.B" from "c" as T;\n'.repeat(100)}${SIMPLE}`],
    ['slip.scr', SIMPLE.replace('protocol', 'protcol')],
    ['title.scr', `My protocol\n${SIMPLE}`],
    ['empty.nuscr', ''],
  ])('%s is Scribble', (name, text) =>
    expect(identify(text, name)).toMatchObject({ kind: 'protocol', format: 'scribble' }),
  );

  test.each([
    ['boot.scr', 'setenv bootargs console=ttyS0\nboot\n'],
    ['saver.scr', 'MZ\x90\0\x03\0'],
    ['top.v', 'module top;\n  wire a;\nendmodule\n'],
    ['Main.kt', 'package shop.orders;\nimport shop.Item;\nclass Main {}\n'],
    ['Shape.swift', 'protocol Shape { func area() -> Double }\n'],
    ['notes.txt', 'protocol notes\nThe role of the shop is to sell.\n'],
    ['README.md', `# Models\n\n    ${SIMPLE}`],
    ['proof.thy', '(* A lemma *)\ntheory Proof imports Main begin end\n'],
  ])('%s is something else', (name, text) => expect(identify(text, name)).toEqual({ kind: 'other' }));

  test("another format's nested comment is not cut short", () => {
    expect(parse('/* old /* older */ protocol here */ A: end').format).toBe('kmc-types');
  });
});
