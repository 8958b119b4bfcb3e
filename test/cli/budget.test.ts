// Every command ends, whatever it is waiting for, and says what it had decided.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { protocol } from '../support/build.ts';
import { inGallery, MAIN, onPath, readJson, ROOT, workspace } from '../support/cli.ts';

const good = protocol({ A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u'] });
const hard = readJson(`${ROOT}/test/fixtures/hard.json`);

/** Starts a command whose standard input stays open. */
function start(folder: string, line: string) {
  const child = spawn(process.execPath, [MAIN, ...line.split(' ')], { cwd: folder });
  const ended = Promise.all([once(child, 'exit'), text(child.stdout), text(child.stderr)]);
  return { child, ended: ended.then(([[status, signal], stdout, stderr]) => ({ status, signal, stdout, stderr })) };
}

test.each([
  ['prove -', 3],
  ['analyze -', 3],
  ['certify - t.table', 3],
  ['convert -', 2],
  ['explain p.json -', 2],
  ['report p.json -', 2],
])('%s gives up on an input that never ends', async (line, status) => {
  const w = workspace({ 'p.json': good });
  expect(await start(w.folder, `${line} --timeout 0.1`).ended).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringMatching(/^error: .*time ran out at the limit of 0.1 s \(--timeout\)\n$/),
  });
});

test.each(['prove p.json --hint -', 'certify p.json -'])('%s out of time leaves its claims unknown', async (line) => {
  const w = workspace({ 'p.json': good });
  const { status, stdout } = await start(w.folder, `${line} --timeout 2 --json`).ended;
  const unknown = { verdict: 'unknown', note: expect.stringContaining('time ran out') };
  expect([status, JSON.parse(stdout).claims]).toMatchObject([3, [unknown, unknown, unknown]]);
});

test('explain out of time is refused, and leaves the earlier table', () => {
  const w = workspace({ 'old.table': 's u: []' });
  const { status, stderr } = w.fifocert(
    'explain',
    inGallery('alternating-bit'),
    '-o',
    'old.table',
    '--timeout',
    '0.001',
  );
  expect([status, stderr, w.read('old.table')]).toEqual([2, expect.stringContaining('0.001 s (--timeout)'), 's u: []']);
});

test('a file that fills the heap is refused, and the next is still proved', () => {
  const w = workspace({ 'a.json': `[${'{},'.repeat(3_000_000)}{}]`, 'b.json': good });
  expect(w.spawn(process.execPath, ['--max-old-space-size=32', MAIN, 'prove', 'a.json', 'b.json'])).toEqual({
    status: 2,
    stdout: expect.stringContaining('3 proved'),
    stderr: expect.stringMatching(/^error: a.json: nothing was decided: memory ran out [^\n]+\nnote: [^\n]+\n$/),
  });
});

describe.skipIf(process.platform !== 'linux' || !onPath('script'))('Ctrl-C', () => {
  /** Types Ctrl-C on a terminal, which signals every process, once the progress line matches. */
  async function typeCtrlC(folder: string, line: string, progress: RegExp) {
    const command = `exec "${process.execPath}" "${MAIN}" ${line} --timeout 250`;
    const child = spawn('script', ['-qec', command, '/dev/null'], { cwd: folder });
    let screen = '';
    child.stdout.on('data', (chunk) => (screen += chunk));
    await expect.poll(() => screen, { timeout: 200_000 }).toMatch(progress);
    child.stdin.write('\x03');
    const [status] = await once(child, 'close');
    return { status, screen };
  }

  test('saves what prove has decided, and reports the files that it did not reach', async () => {
    const w = workspace({ 'a.json': hard, 'b.json': good });
    const { status, screen } = await typeCtrlC(w.folder, 'prove . --junit out.xml', /[1-9]\d* of \d+ goals settled/);
    expect([status, screen]).toEqual([
      3,
      expect.stringMatching(/unknown {2}even: the search was stopped[^]*b.json: not reached/),
    ]);
    expect(w.checker('a.json', 'a.cert.json', '--claim', 'no-unspecified-reception').status).toBe(0);
    expect(w.read('out.xml')).toContain('not reached');
  });

  test('prints and saves what analyze has decided', async () => {
    const w = workspace({ 'a.json': hard });
    const { status, screen } = await typeCtrlC(w.folder, 'analyze a.json --save out.json', /goals settled/);
    expect([status, screen]).toEqual([3, expect.stringContaining('certificate written: out.cert.json')]);
  });
});

describe.skipIf(process.platform === 'win32')('a signal', () => {
  test('ends every one of --jobs, and leaves an old certificate whole', async () => {
    const w = workspace({ 'a.json': good, 'b.json': hard, 'c.json': hard, 'd.json': hard, 'd.cert.json': 'precious' });
    const { child, ended } = start(w.folder, 'prove . --jobs 2 --timeout 250');
    await expect.poll(() => w.exists('a.cert.json'), { timeout: 200_000 }).toBe(true);
    child.kill('SIGTERM');
    expect(await ended).toMatchObject({ status: 3, stdout: expect.stringContaining('summary: 4 files') });
    expect(w.read('d.cert.json')).toBe('precious');
  });

  test('that is repeated ends a command that cannot finish', async () => {
    const w = workspace({ 'p.json': good });
    w.spawn('mkfifo', ['hint']);
    const { child, ended } = start(w.folder, 'prove p.json --hint hint --timeout 250');
    // This opens only once the command is reading the other end.
    const pipe = await open(w.path('hint'), 'w');
    const repeat = setInterval(() => child.kill('SIGINT'), 300);
    expect(await ended.finally(() => clearInterval(repeat))).toMatchObject({ signal: 'SIGINT' });
    await pipe.close();
  });
});
