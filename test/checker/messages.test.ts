import { expect, test } from 'vitest';
import { check, DEFAULT_LIMITS, parseCertificate, parseProtocol } from '../../checker/index.ts';
import { forLog, resembling } from '../../shared/errors.ts';
import { protocol } from '../support/build.ts';
import { certificate, judge } from '../support/certificates.ts';

const document = protocol({ A: ['idle up!ping wait', 'wait up?ping idle'] });
const errorOf = (read: () => unknown) => {
  try {
    read();
  } catch (error) {
    return error;
  }
};

test('an error at a pointer has its line', () => {
  const lines = JSON.stringify(document, null, 1).replace('"to": "idle"', '"to": "idel"');
  const line = lines.split('\n').findIndex((text) => text.includes('idel')) + 1;
  expect(errorOf(() => parseProtocol(lines, 'p.json'))).toMatchObject({
    line,
    place: '/machines/0/states/wait/0/to',
    message: expect.stringContaining(`did you mean "idle"? (line ${line})`),
  });
});

test.each([
  [{ machines: [] }, '/machines: this list cannot be empty'],
  [{ machines: undefined }, '/: the key "machines" is missing'],
  [{ channels: {} }, '/channels: must be a list'],
  [{ channels: [{ name: 'up', lossy: 'yes' }] }, '/channels/0/lossy: must be true or false'],
  [{ claims: [{ name: 'b', bound: { up: -1 } }] }, '/claims/0/bound/up: must be at least 0'],
  [{ claims: [{ name: 'b', bound: { up: '1' } }] }, '/claims/0/bound/up: must be a whole number'],
  [{ claims: [{ name: 'b', nevr: [] }] }, '/claims/0/nevr: unknown key "nevr"; did you mean "never"?'],
])('a schema error is in plain words: %j', (change, message) => {
  expect(() => parseProtocol(JSON.stringify({ ...document, ...change }))).toThrow(message);
});

test('an error names the limit that was passed', () => {
  const limits = { bytes: 100, depth: 2, work: 1 };
  expect(errorOf(() => parseProtocol(' '.repeat(101), 'p', limits))).toMatchObject({ limit: 'bytes' });
  expect(errorOf(() => parseCertificate('[[[]]]', 'c', limits))).toMatchObject({ limit: 'depth', line: 1 });
  const proofs = certificate(document, [{ covers: ['never-stuck'], table: [['idle', 'end']] }]);
  const parsed = parseProtocol(JSON.stringify(document));
  expect(errorOf(() => check(parsed, proofs, { limits: { ...DEFAULT_LIMITS, work: 1 } }))).toMatchObject({
    limit: 'work',
  });
});

test.each([
  ['--timeout', ['--junit', '--json'], undefined],
  ['x', ['y', 'xs0'], undefined],
  ['a', ['b', 'A'], 'A'],
  ['recieve', ['send', 'receive'], 'receive'],
])('%s among %j resembles %s', (name, known, near) => expect(resembling(name, known)).toBe(near));

test('a valid U+FFFD is a character, and an invalid byte is an error', () => {
  const bytes = Buffer.from(JSON.stringify(protocol({ 'A\ufffd': ['s'] })));
  expect([...parseProtocol(bytes).machines.keys()]).toEqual(['A\ufffd']);
  expect(() => parseProtocol(bytes.with(bytes.indexOf(0xef), 0xff))).toThrow('neither UTF-8 nor UTF-16');
});

test('a rejection shows an edge without a name', () => {
  const leaving = protocol({ A: ['s s', 't s'] }, { channels: ['c'] });
  const table = [
    ['s', [{}]],
    ['t', [{ c: ['', 'a'] }]],
  ] as never;
  const [result] = judge(leaving, certificate(leaving, [{ covers: ['deadlock-free'], table }]));
  expect(result).toMatchObject({ rejection: { content: { c: ['', 'a'] } } });
});

test('no line can pass for a command to a CI runner', () => {
  expect(forLog('a ##[warning]b ###vso[x]')).not.toMatch(/##(vso)?\[/);
  expect(forLog('  ::error::x')).not.toMatch(/^\s*::/);
  expect(JSON.parse(forLog(JSON.stringify('##[x]')))).toBe('##[x]');
});
