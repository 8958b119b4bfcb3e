// Whatever becomes of the working process, what it had decided is printed and saved.
import { describe, expect, test } from 'vitest';
import { protocol } from '../support/build.ts';
import { readJson, ROOT, workspace } from '../support/cli.ts';
import { afterVerdict, KILL, withMishap } from '../support/mishaps.ts';

const good = protocol({ A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u'] });
const hard = readJson(`${ROOT}/test/fixtures/hard.json`);
const EASY = 'no-unspecified-reception';
const PROVED = new RegExp(`^proved +${EASY}`, 'm');

describe.skipIf(process.platform === 'win32')('a verdict is kept', () => {
  test.each([
    ['a kill', KILL, 'the work was killed'],
    ['a full heap', 'for (const kept = []; ; ) kept.push(Array(1e5).fill(0.5));', 'memory ran out'],
  ])('after %s', (_, action, note) => {
    const w = workspace({ 'a.json': hard });
    const { status, stdout } = withMishap(w, afterVerdict(action), 'prove a.json --timeout 250', [
      '--max-old-space-size=200',
    ]);
    expect([status, stdout]).toEqual([3, expect.stringMatching(PROVED)]);
    expect(stdout).toContain(`unknown  even: ${note}`);
    expect(stdout).toContain('certificate written: a.cert.json');
    expect(w.checker('a.json', 'a.cert.json', '--claim', EASY).status).toBe(0);
  });

  test('after a crash, which is still reported', () => {
    const w = workspace({ 'a.json': hard });
    expect(withMishap(w, afterVerdict("throw new Error('broken');"), 'prove a.json --timeout 250')).toMatchObject({
      status: 70,
      stdout: expect.stringMatching(PROVED),
      stderr: expect.stringContaining('broken'),
    });
    expect(w.checker('a.json', 'a.cert.json', '--claim', EASY).status).toBe(0);
  });

  test('in a folder, whose other files are proved too', () => {
    const w = workspace({ 'a.json': hard, 'b.json': good });
    const onlyHard = afterVerdict(`if (!require('node:fs').existsSync('.killed')) {
      require('node:fs').writeFileSync('.killed', ''); ${KILL} }`);
    expect(withMishap(w, onlyHard, 'prove . --timeout 250').status).toBe(3);
    expect(w.fifocert('check', '.', '--claim', EASY).status).toBe(0);
  });

  test('on standard output, which gets one certificate', () => {
    const w = workspace({ 'a.json': hard });
    const { status, stdout, stderr } = withMishap(w, afterVerdict(KILL), 'prove a.json -o - --timeout 250');
    expect([status, stderr]).toEqual([3, expect.stringMatching(PROVED)]);
    w.write('out.json', stdout);
    expect(w.checker('a.json', 'out.json', '--claim', EASY).status).toBe(0);
  });

  test('beside the answers of the old certificate', () => {
    const w = workspace({ 'a.json': { ...hard, claims: [...hard.claims, { name: 'old', never: [{}] }] } });
    expect(w.fifocert('prove', 'a.json', '--claim', 'old').status).toBe(1);
    withMishap(w, afterVerdict(KILL), `prove a.json --claim even --claim ${EASY} --timeout 250`);
    const { claims } = JSON.parse(
      w.checker('a.json', 'a.cert.json', '--claim=old', `--claim=${EASY}`, '--json').stdout,
    );
    expect(claims).toMatchObject([{ verdict: 'refuted' }, { verdict: 'proved' }]);
  });
});
