// The lone checker on a version 2 certificate that is written by hand.
import { expect, test } from 'vitest';
import { protocol } from '../support/build.ts';
import { workspace } from '../support/cli.ts';
import { outlined } from '../support/outlines.ts';

const document = protocol({ A: ['s c!a t'] }, { capacity: { c: 1 } });
const folded = (table: string) => outlined(document, 'progress', [{ order: ['A', 'c'], table, pieces: [[table]] }]);

test('a verdict comes with its rules and a note, and the flags can take it away', () => {
  const w = workspace({ 'p.json': document, 'c.json': folded('s | t c=a') });
  const checking = (...flags: string[]) => w.checker('p.json', 'c.json', '--claim', 'progress', ...flags);
  expect(checking('--rules', 'relations,folded', '--rules', 'ranks')).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^proved +progress: .* \[relations, folded, ranks\]\n$/),
    stderr: expect.stringMatching(/^note: not examined: deadlock-free, .*message, eventual-reception .*\n$/),
  });
  expect(checking('--all')).toMatchObject({ status: 3, stderr: '' });
  expect(checking('--rules', 'relations,ranks')).toMatchObject({
    status: 4,
    stdout: expect.stringContaining('folded'),
  });
  expect(checking('--rules', '')).toMatchObject({ status: 2, stdout: '' });
});

test('the rejection of a folded table names a move and a global state', () => {
  const { status, stdout } = workspace({ 'p.json': document, 'c.json': folded('s | t') }).checker('p.json', 'c.json');
  expect(status).toBe(4);
  expect(stdout).toContain('  state:    A=s\n  move:     A sends a on c, from s to t\n  channels: all empty\n');
});
