// Annotations, refinements and the variables of loops are read, left out of the machines, and warned of.
import { expect, test } from 'vitest';
import { convert, parse } from '../../generator/index.ts';
import { workspace } from '../support/cli.ts';
import { movesOf, scribble, warnings } from '../support/scribble.ts';

const IGNORED = /^conditions on data are ignored, so a refutation may be spurious, and a proof does not rule out/;

/** A loop, with a place for each way to speak of data. All are on line 2. */
const counter = ({ header = '', variables = '', payload = 'int', after = '', values = '' }): string =>
  `protocol P(role A, role B)\n${header} { rec X ${variables} { add(${payload}) from A to B; ${after} continue X ${values}; } }`;

test.each([
  { after: '@"n > 0"' },
  { after: '@ "(* /* // }"' },
  { after: `@"${'n > 0 && '.repeat(500)}true"` },
  { header: "@'A[n: int = 0]'" },
  { variables: '@"n := 0"' },
  { payload: 'n: int{n > 0}' },
  { payload: 'n:int{not (n <> 1 || -n >= 2) && len("}") <= len(s) - 1}' },
  { payload: `n: int{${'('.repeat(100_000)}n${')'.repeat(100_000)}}` },
  { variables: '[]', values: '[]' },
  { variables: '[n<A>: int = 0]', values: '[n + 1]' },
  { variables: '[n<A, B>: (n: int{n >= 0}) = 0, s<B>: s:string{len(s) > 1} = "a]"]', values: '[(n - 1), "b"]' },
])('data in the form %# changes no machine, and gets one warning', (parts) => {
  for (const file of ['f.nuscr', 'f.scr']) {
    const model = parse(counter(parts), file);
    expect(model.document.machines).toEqual(parse(counter({}), file).document.machines);
    expect(model.warnings).toEqual([{ message: expect.stringMatching(IGNORED), line: 2 }]);
  }
});

test('only the protocol that is read and those that it calls are warned of', () => {
  const other = `aux ${scribble('a A>B; @"false"', 'Q')}`;
  expect(warnings(scribble('b A>B;') + other)).toEqual([]);
  expect(warnings(scribble('do Q(A, B); do Q(B, A);') + other)).toEqual([expect.stringMatching(IGNORED)]);
  expect(warnings(scribble('do Q(A, B); @"n"') + other)).toHaveLength(1);
});

test('a converted protocol still says that conditions were ignored', () => {
  const converted = parse(convert(parse(counter({ after: '@"n > 0"' })), 'json'));
  expect(converted.document.description).toContain('conditions on data are ignored');
});

test('a condition that no value meets is proved, and both prove and check warn', () => {
  const w = workspace({ 'stuck.nuscr': scribble('ask(n: int{n < 0 && n > 0}) from A to B;') });
  for (const command of ['prove', 'check']) {
    const { status, stderr } = w.fifocert(command, 'stuck.nuscr');
    expect(status).toBe(0);
    expect(stderr).toContain('leave a role with nothing to send');
  }
});

test('a delegated session is a payload, with a warning', () => {
  const text = scribble('pass(Other @ Client) from A to B;');
  expect(movesOf(text, 'A')).toEqual(['send-pass A>B!pass(Other@Client) end']);
  expect(warnings(text)).toEqual([expect.stringContaining('a delegated session is read as a plain payload')]);
});

test.each([
  [{ after: '@n > 0' }, 'expected an annotation in straight quotes, on one line, found "n"'],
  [{ after: '@"n >\n0"' }, 'expected an annotation in straight quotes, on one line'],
  [{ payload: 'n: int{n > 0' }, 'expected "}", found ")"'],
  [{ payload: 'n: int{n >}' }, 'expected a value, found "}"'],
  [{ payload: 'n: int{(n > 0}' }, 'expected an operator or ")", found "}"'],
  [{ variables: '[n<Z>: int = 0]' }, 'unknown role "Z"'],
  [{ variables: '[n<A>: int]' }, 'expected "=", found "]"'],
  [{ values: '[n + 1' }, 'expected "," or "]", found ";"'],
])('malformed data %# is an error at its line', (parts, reason) => {
  expect(() => parse(counter(parts), 'f.nuscr')).toThrow(
    expect.objectContaining({ line: 2, reason: expect.stringContaining(reason) }),
  );
});
