import { expect, test } from 'vitest';
import type { Builder } from '../../generator/authoring/entry.ts';
import { workspace } from '../support/cli.ts';
import { expanded, type Loose } from '../support/models.ts';

const HINT = /no machine has the states/i;

/** With `term` 0, the answer carries a term that the candidate takes for stale on line 7. */
const election = (term: number, wanted: string, form = 'canAlwaysReach') => `import { model } from 'fifocert/model';
export default model('Election', (m) => {
  const node = m.machine('node', { role: 'follower', term: 1 });
  const voter = m.machine('voter', {});
  node.action('stand', (s, step) => s.role === 'follower' && step.set({ role: 'candidate' }).send(voter, 'ask'));
  voter.on('ask', (s, step) => step.reply('vote', ${term}));
  node.on('vote', (s, step, term) => (term >= s.term ? step.set({ role: 'leader' }) : step.ignore()));
  node.on('beat', (s, step) => step.ignore());
  voter.action('beat', (s, step) => step.send(node, 'beat'));
  node.final();
  voter.final();
  m.${form}('elected', node, (s) => s.role === '${wanted}');
});
`;

test('a hang from the start is followed to the message that is always dropped, with no hint of a slip', () => {
  const w = workspace({ 'e.ts': election(0, 'leader') });
  const { status, stdout, stderr } = w.fifocert('prove', 'e.ts', '--claim', 'elected', '--github');
  expect(status).toBe(1);
  expect(stdout).toMatch(/\n +4 {2}node on vote\(0\) from voter \(e.ts:7\): ignores it\n/);
  expect(stdout).toContain(
    '    obstacles: node ignores every vote that it gets (e.ts:7)\n    at best:   node: role is only ever follower or candidate\n',
  );
  expect(stdout).toContain('::error file=e.ts,line=7,title=elected is refuted');
  const others = [w.fifocert('check', 'e.json'), w.fifocert('report', 'e.ts')].map((run) => run.stdout + run.stderr);
  for (const text of [stdout, stderr, ...others, w.read('e.html')]) expect(text).not.toMatch(HINT);
  expect(w.read('e.html')).toContain('node ignores every vote');
});

test('a refuted reachable claim names its obstacles too', () => {
  const { stdout } = workspace({ 'e.ts': election(0, 'leader', 'reachable') }).fifocert('prove', 'e.ts');
  expect(stdout).toMatch(/elected: no run reaches it .*\n {4}obstacles: node ignores every vote/);
});

test('a misspelt test keeps the hint, and shows the values that it could have meant', () => {
  const { stdout, stderr } = workspace({ 'e.ts': election(1, 'leeder') }).fifocert('prove', 'e.ts');
  expect([stdout, stderr]).toEqual([expect.stringMatching(HINT), expect.stringMatching(HINT)]);
  expect(stdout).toContain('role is only ever follower or candidate or leader');
  expect(stdout).not.toContain('obstacles');
});

test.each([
  ['every handler works, and the number is too large', 'canAlwaysReach', 0, 9, true],
  ['the action that would get there is never allowed', 'canAlwaysReach', 5, 2, false],
  ['a proof would rest on the test', 'never', 5, 2, true],
] as const)('where %s, a %s claim gets the right warning', (_, form, from, wanted, hinted) => {
  const { authored } = expanded((m: Builder<Loose>) => {
    const a = m.machine('a', { n: 0 });
    a.action('jump', (s, step) => s.n === from && step.set({ n: 2 }));
    m[form]('there', a, (s) => s.n === wanted);
  });
  expect(authored!.warnings.some(({ message }) => HINT.test(message))).toBe(hinted);
});

test('machines that are at rest are no circle of waits, where an action can never happen', () => {
  const text = `import { model } from 'fifocert/model';
export default model('Votes', (m) => {
  const [boss, voter] = [m.machine('boss', { phase: 'new', yes: 0 }), m.machine('voter', 'new')];
  boss.action('ask', (s, step) => s.phase === 'new' && step.set({ phase: 'asked' }).send(voter, 'ask'));
  voter.on('ask', (s, step) => step.become('voted').reply('yes'));
  boss.on('yes', (s, step) => s.yes < 2 && step.set({ yes: s.yes + 1 }));
  boss.action('commit', (s, step) => s.yes > 1 && step.set({ phase: 'done' }));
  for (const machine of [boss, voter]) machine.final();
  m.canAlwaysReach('commits', boss, (s) => s.phase === 'done');
});`;
  const { stdout } = workspace({ 'v.ts': text }).fifocert('prove', 'v.ts', '--claim', 'commits');
  expect(stdout).toContain('boss can never do commit (v.ts:7)');
  expect(stdout).not.toContain('circle');
});
