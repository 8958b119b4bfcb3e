// No command destroys work that it was not asked to replace.
import { expect, test } from 'vitest';
import { protocol } from '../support/build.ts';
import { workspace } from '../support/cli.ts';

const good = protocol({ A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u'] });

test.each([
  [['check', '--junit', 'b.json', 'a.json'], 'b.json'],
  [['prove', 'a.json', '-o', 'b.json'], 'b.json'],
  [['report', 'a.json', '-o', 'b.json'], 'b.json'],
  [['analyze', 'a.json', '--save', 'a'], 'a.cert.json'],
  [['certify', 'a.json', '--skeleton', '-o', 'mine.table'], 'mine.table'],
])('%j leaves %s alone', (args, precious) => {
  const w = workspace({ 'a.json': good, 'b.json': good, 'mine.table': 's u: []' });
  w.fifocert('prove', 'a.json');
  const before = w.read(precious);
  expect([w.fifocert(...args).status, w.read(precious)]).toEqual([2, before]);
});

test('a weaker table keeps the answers of the existing certificate', () => {
  const w = workspace({ 'a.json': good, 'weak.table': 'channel d\ns u: ()\nt u: b' });
  w.fifocert('prove', 'a.json');
  expect([w.fifocert('certify', 'a.json', 'weak.table').status, w.fifocert('check', 'a.json').status]).toEqual([3, 0]);
  expect(w.read('a.cert.json')).toContain('synchronous');
});

test('a certificate without its protocol gets a warning, and the least limit names its file', () => {
  const w = workspace({ 'a.json': good, 'gone.cert.json': '' });
  expect(w.fifocert('prove', '.')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('gone.cert.json: no protocol'),
  });
  expect(w.checker('a.json', 'a.cert.json', '--max-work', '1').stderr).toMatch(/^error: a.cert.json: needs more/);
});
