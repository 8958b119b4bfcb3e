import { expect, test } from 'vitest';
import type { Builder } from '../../generator/authoring/entry.ts';
import { workspace } from '../support/cli.ts';
import { decide, type Loose } from '../support/models.ts';

/** What follows the last global state, without the places in this file. */
async function explained(body: (m: Builder<Loose>) => void, claim: string) {
  const { text } = await decide(body, [claim]);
  const lines = text[claim].split('\n').map((line) => line.trim().replace(/ \(\S+\.ts:\d+\)/g, ''));
  return lines.slice(lines.findIndex((line) => /^(hang|violation):/.test(line)));
}

/** The handler of `down`, on line 8, does not free the worker. `extra` is line 14. */
const jobs = (extra = '') => `import { model } from 'fifocert/model';
export default model('Jobs', (m) => {
  const boss = m.machine('boss', { todo: 1, busy: [false] });
  const worker = m.machine('worker', { working: false });
  m.network({ capacity: 2 });
  boss.action('deal', (s, step) => s.todo > 0 && !s.busy[0] && step.set({ todo: 0, busy: [true] }).send(worker, 'job'));
  boss.on('done', (s, step) => step.set({ todo: 1, busy: [false] }));
  boss.on('down', (s, step) => step.set({ todo: 1 }));
  boss.on('beat', (s, step) => step.ignore());
  worker.on('job', (s, step) => !s.working && step.set({ working: true }));
  worker.action('finish', (s, step) => s.working && step.set({ working: false }).send(boss, 'done'));
  worker.action('crash', (s, step) => s.working && step.set({ working: false }).send(boss, 'down'));
  worker.action('beat', (s, step) => step.send(boss, 'beat'));
  ${extra}
});
`;

test('a hang is followed to the handler at fault, which is annotated, and the run stays as certified', () => {
  const w = workspace({ 'j.ts': jobs() });
  const { stdout } = w.fifocert('prove', 'j.ts', '--claim', 'progress', '--github');
  expect(stdout).toMatch(/not part of the certificate:\n +4 {2}boss on down from worker \(j.ts:8\): todo 0 -> 1\n/);
  expect(stdout).toContain('cause:     a circle of waits: worker needs boss, which needs worker\n');
  expect(stdout).toContain('awaited:   boss: todo=1 busy=[true]; it never leaves this state\n');
  expect(stdout).toContain('::error file=j.ts,line=8,title=progress is refuted');
  expect(JSON.parse(w.read('j.cert.json')).runs[0].steps).toHaveLength(3);
});

test.each([
  ['is never sent', ".send(boss, 'down')", '', 12],
  ['is ignored', 'step.set({ todo: 1 })', 'step.ignore()', 8],
])('a hang for a message that %s is annotated there', (_, right, wrong, line) => {
  const w = workspace({ 'j.ts': jobs().replace(right, wrong) });
  const { stdout } = w.fifocert('prove', 'j.ts', '--claim', 'progress', '--github');
  expect(stdout.includes('then:')).toBe(line === 8);
  expect(stdout).toContain(`::error file=j.ts,line=${line},title=progress is refuted`);
});

test('a hang names only the machine that is waited for, with what it can no longer change', async () => {
  const lines = await explained((m) => {
    const client = m.machine('client', 'asking');
    const server = m.machine('server', { tokens: [1], awake: true });
    const store = m.machine('store', {});
    m.network({ lossy: true });
    client.action('ask', (s, step) => s === 'asking' && step.send(server, 'ask'));
    client.on('grant', (s, step) => step.become('granted').send(store, 'write'));
    client.on('ok', (s, step) => step.ignore());
    server.on('ask', (s, step) => (s.tokens[0] > 0 ? step.set({ tokens: [0] }).reply('grant') : step.ignore()));
    server.action('toggle', (s, step) => step.set({ awake: !s.awake }));
    store.on('write', (s, step) => step.reply('ok'));
    client.final((s) => s === 'granted');
    server.final();
    store.final();
  }, 'progress');
  expect(lines.join('\n')).not.toContain('store');
  expect(lines).toContain('client will never get grant on server>client');
  expect(lines).toContainEqual(expect.stringMatching(/^cause: .*server does so in no state that it can still reach$/));
  expect(lines).toContain('awaited:   server: tokens=[0] awake=true; it keeps tokens[0]=0 for ever');
});

test.each([{}, { capacity: 0 }, { capacity: 1, duplicating: true }, { unordered: true }])(
  'handlers that answer each other for ever are followed only so far, on channels with %j',
  async (options) => {
    const lines = await explained((m) => {
      const [a, b] = [m.machine('a', { started: false }), m.machine('b', { n: 0 })];
      m.network(options);
      a.action('start', (s, step) => !s.started && step.set({ started: true }).send(b, 'ping'));
      a.on('pong', (s, step) => step.reply('ping'));
      b.on('ping', (s, step) => step.set({ n: (s.n + 1) % 20 }).reply('pong'));
      m.canAlwaysReach('fresh', a, (s) => !s.started);
    }, 'fresh');
    const steps = lines.filter((line) => /^\d/.test(line));
    expect(steps).toHaveLength(12);
    expect(steps.join('\n')).toContain('b on ping from a: n 1 -> 2');
    expect(steps.join('\n')).not.toMatch(/lost|duplicates|undefined/);
  },
);

test('a machine that fails an assertion or a range is shown with its fields', async () => {
  const { text } = await decide((m) => {
    const a = m.machine('a', { n: 0, fence: 7 });
    a.action('count', (s, step) => step.set({ n: s.n + 1 }));
    a.action('look', (s, step) => step.assert('not-one', s.n !== 1));
    a.range('n', 0, 2);
  });
  expect(text['not-one']).toContain('a: failed not-one, in a step from n=1 fence=7\n');
  expect(text['a.n-in-range']).toContain('a: failed a.n-in-range, in a step from n=2 fence=7\n');
});

test('claims that share a run draw it once, but each annotation has it', () => {
  const w = workspace({ 'j.ts': jobs().replace(/.*worker.action\('beat.*/, '') });
  const claims = ['--claim', 'deadlock-free', '--claim', 'never-stuck'];
  const lines = w.fifocert('prove', 'j.ts', ...claims, '--github').stdout.split('\n');
  const charts = lines.filter((line) => line.includes('worker crash'));
  expect(charts.map((line) => line.startsWith('::error'))).toEqual([false, true, true]);
  const mark = lines.indexOf('    (the same run as for deadlock-free)');
  expect(lines[mark + 1]).toBe('    violation: no machine can move');
  expect(w.fifocert('explain', 'j.ts', ...claims).stdout.match(/worker crash/g)).toHaveLength(1);
});

test('explain tells the runs of a model by handlers, and prints large tables only on request', () => {
  const w = workspace({
    'j.ts': jobs("m.machine('clock', 0).action('tick', (s, step) => step.become((s + 1) % 30));"),
  });
  w.fifocert('prove', 'j.ts');
  const [brief, whole] = [[], ['-o', '-']].map((flags) => w.fifocert('explain', 'j.ts', ...flags).stdout);
  expect(brief).toMatch(/^# .*boss deal \(j.ts:6\)[^]*# Rule: [^]*-o FILE writes them/m);
  expect(brief).not.toContain("'todo=1 busy=[false]'");
  expect(whole).toContain("'todo=1 busy=[false]'");
});

test('analyze answers for a model by machine and handler', () => {
  const extra = `boss.action('odd', (s, step) => s.todo === 0 && s.busy[0] && step.send(worker, 'poke'));
    worker.on('poke', (s, step) => s.working && step.ignore());
    const idle = m.machine('idle', 0);
    m.machine('caller', 0).action('call', (s, step) => s === 0 && step.become(1).send(idle, 'once'));
    idle.on('once', (s, step) => step.become(Math.min(s + 1, 2)));
    idle.action('twice', (s, step) => s === 2 && step.become(0));`;
  const { stdout } = workspace({ 'j.ts': jobs(extra) }).fifocert('analyze', 'j.ts');
  expect(stdout).toContain('  at worker: job, poke\n');
  expect(stdout).toContain('  worker does not expect poke in this state (j.ts:15): working=false\n');
  expect(stdout).toContain('never make a step of their own\n  twice (j.ts:19), in idle\n');
  expect(stdout).not.toMatch(/\(nothing\)|SR-machine|crash/);
});
