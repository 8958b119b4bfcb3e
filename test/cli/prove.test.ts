import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { prove } from '../../generator/index.ts';
import { protocol } from '../support/build.ts';
import { CHECKER, inGallery, MAIN, onPath, readJson, ROOT, workspace } from '../support/cli.ts';
import { goBackN } from '../support/families.ts';

const good = protocol({ A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u'] });
const bad = protocol({ A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u', 'v u'] });
const hard = readJson(`${ROOT}/test/fixtures/hard.json`);

test('an auditor with three files gets the same verdict, whatever the checker is called', () => {
  const designer = workspace({ 'p.json': good });
  expect(designer.fifocert('prove', 'p.json')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^note: .*\n$/),
  });
  for (const name of ['fifocert-check', 'check.cjs', 'check.mjs']) {
    const auditor = workspace({
      'p.json': good,
      'c.json': designer.read('p.cert.json'),
      [name]: readFileSync(CHECKER),
    });
    const { status, stdout } = auditor.spawn(process.execPath, [name, 'p.json', 'c.json']);
    expect([status, stdout.match(/^proved /gm)?.length]).toEqual([0, 3]);
  }
});

describe.each(['fifocert check', 'fifocert-check'])('%s', (command) => {
  test('has the exit codes of the design', () => {
    const w = workspace({ 'good.json': good, 'bad.json': bad, 'torn.json': '{"format":' });
    const check = (...args: string[]) =>
      command === 'fifocert-check' ? w.checker(...args) : w.fifocert('check', ...args);
    w.fifocert('prove', 'good.json', 'bad.json');
    w.fifocert('prove', 'good.json', '--claim', 'never-stuck', '-o', 'part.json');
    const cases: [string[], number][] = [
      [['good.json', 'good.cert.json'], 0],
      [['bad.json', 'bad.cert.json'], 1],
      [['good.json', 'part.json'], 3],
      [['good.json', 'part.json', '--claim', 'never-stuck'], 0],
      [['bad.json', 'good.cert.json'], 4],
      [['good.json', 'bad.cert.json'], 4],
      [['good.json', 'torn.json'], 2],
      [['good.json', 'missing.json'], 2],
      [['good.json', 'good.cert.json', '--claim', 'nope'], 2],
      [['good.json', 'good.cert.json', '--max-work', '10'], 2],
      [['good.json', 'good.cert.json', '--max-bytes', '10'], 2],
      [['good.json', 'good.cert.json', '--max-depth', 'x'], 2],
      [['good.json', 'good.cert.json', '--wrong'], 2],
      [[], 2],
    ];
    for (const [args, status] of cases) {
      const result = check(...args, '--json');
      expect([args, result.status, Array.isArray(JSON.parse(result.stdout).claims)]).toEqual([args, status, true]);
      expect(result.stderr).toMatch(status === 2 ? /^error: [^\n]+\n$/ : /^note: not examined: [^\n]+\n$/);
    }
  });
});

test('a violating run is a chart that ends with the state and the reason', () => {
  const { status, stdout } = workspace({ 'p.json': bad }).fifocert('prove', 'p.json', '--claim', 'deadlock-free');
  expect(status).toBe(1);
  expect(stdout.split('\n')).toEqual([
    'refuted  deadlock-free: a run of length 3 violates it [run]',
    '       A         B',
    '    1  o- !a --->|         A: s -> t, on c',
    '    2  |         o ?a      B: u -> v, on c',
    '    3  |         o         B: v -> u',
    '    machines:  A=t, B=u',
    '    channels:  all empty',
    '    violation: no machine can move, and every channel is empty',
    '               A waits for b on d',
    '               B waits for a on c',
    '    cause:     a circle of waits: A waits for B, which waits for A',
    'certificate written: p.cert.json',
    '',
  ]);
});

test('standard input and output', () => {
  const w = workspace({ 'p.json': good });
  const proved = w.spawn(process.execPath, [MAIN, 'prove', '-', '-o', '-'], { input: JSON.stringify(good) });
  expect([proved.status, proved.stderr]).toEqual([0, expect.stringMatching(/^proved/)]);
  expect(w.spawn(process.execPath, [CHECKER, 'p.json', '-'], { input: proved.stdout }).status).toBe(0);
});

test('a certificate is the same bytes with a worker thread as without', async () => {
  const model = goBackN(15, 14);
  const w = workspace({ 'p.json': model });
  expect(w.fifocert('prove', 'p.json', '--timeout', '250').status).toBe(0);
  let rounds = 0;
  const { text } = await prove(model, { threads: false, timeout: 250, onProgress: () => rounds++ });
  // The second thread starts after eight rounds.
  expect(rounds).toBeGreaterThan(8);
  expect(w.read('p.cert.json') === text).toBe(true);
});

test('a small edit makes a small diff', () => {
  // Ranks name entries by their index, so a new entry does move them.
  const tcp = () => ({ ...readJson(inGallery('tcp')), claims: [], except: ['progress', 'eventual-reception'] });
  const w = workspace({ 'p.json': tcp() });
  const lines = () => (w.fifocert('prove', 'p.json', '--rule', 'relations'), w.read('p.cert.json').split('\n'));
  const before = new Set(lines());
  const edited = tcp();
  edited.machines[0].states['TIME-WAIT'].push({ to: 'lingering' });
  edited.machines[0].states.lingering = [];
  w.write('p.json', edited);
  const changed = lines().filter((line) => !before.has(line));
  expect(changed.filter((line) => !line.includes('lingering')).length).toBeLessThan(3);
});

describe('an existing certificate', () => {
  test('survives bad input, a time-out and a bad output', () => {
    const frozen = `${ROOT}/test/fixtures/version-1/alternating-bit-duplex`;
    const w = workspace({ 'p.json': readJson(`${frozen}.json`), 'torn.json': '{' });
    w.copy(`${frozen}.cert.json`, 'c.json');
    const before = w.read('c.json');
    expect(w.fifocert('prove', 'torn.json', '-o', 'c.json').status).toBe(2);
    expect(w.fifocert('prove', 'p.json', '-o', 'c.json', '--timeout', '0.001')).toMatchObject({
      status: 3,
      stdout: expect.stringContaining('existing certificate decides it'),
    });
    expect(w.read('c.json')).toBe(before);
    expect(w.fifocert('prove', 'p.json', '-o', 'p.json').stderr).toContain('is also an input');
    expect(w.fifocert('prove', 'p.json', '-o', 'nowhere/c.json').status).toBe(2);
    expect(readdirSync(w.folder).sort()).toEqual(['c.json', 'p.json', 'torn.json']);
  });
});

test('a time-out and a full heap give unknown, and keep what was decided', () => {
  const w = workspace({ 'p.json': hard });
  for (const [flags, timeout] of [
    [[], '2'],
    [['--max-old-space-size=32'], '8'],
  ] as const) {
    const { status, stdout, stderr } = w.spawn(process.execPath, [
      ...flags,
      MAIN,
      'prove',
      'p.json',
      '--timeout',
      timeout,
      '-o',
      'c.json',
    ]);
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^note: .*\n$/)]);
    expect(stdout).toMatch(/^unknown {2}even: (time|memory) ran out; .*; try .*\nproved {3}no-unspecified-reception/);
    expect(w.checker('p.json', 'c.json', '--claim', 'no-unspecified-reception').status).toBe(0);
  }
});

test.skipIf(process.platform !== 'linux' || !onPath('script'))('long work shows its progress on a terminal', () => {
  const w = workspace({ 'p.json': hard });
  expect(
    w.spawn('script', ['-qc', `"${process.execPath}" "${MAIN}" prove p.json --timeout 4`, '/dev/null']).stdout,
  ).toMatch(/\r.*goals settled/);
});

test('names cannot forge a line or reach the terminal', () => {
  const name = 'x\nproved   all: fine\u001b[2J\u009b\u202e';
  const document = JSON.stringify(
    protocol({ N: ['N N!N t'] }, { claims: [{ name: 'N', never: [{ states: { N: 't' } }] }] }),
  ).replaceAll('"N"', JSON.stringify(name));
  const w = workspace({ 'p.json': document, 'key.json': JSON.stringify({ ...good, [name]: 1 }) });
  const runs = [
    w.fifocert('prove', 'p.json'),
    w.fifocert('check', 'p.json', '--json'),
    w.fifocert('check', 'p.json', '--github'),
    w.checker('p.json', 'p.cert.json'),
  ];
  for (const { stdout, stderr } of [
    ...runs,
    w.fifocert('explain', 'p.json'),
    w.fifocert('analyze', 'p.json'),
    w.checker('key.json', 'p.cert.json'),
  ]) {
    expect(stdout + stderr).toContain('fine');
    expect(stdout + stderr).not.toMatch(/^\s*proved|[^\n -~]/m);
  }
});

test.each([
  [['prov', 'p.json'], 'unknown command "prov"; did you mean "prove"?'],
  [['prove', 'p.json', '--claims', 'x'], 'unknown option "--claims"; did you mean "--claim"?'],
  [['prove', 'p.json', '--claim', 'never-stuk'], 'unknown claim "never-stuk"; did you mean "never-stuck"?'],
  [['prove', 'p.json', '--timeout', 'soon'], '--timeout: must be a positive number'],
  [['prove', 'p.json', '--timeout'], 'Not enough arguments'],
  [['prove', 'p.json', '--rule', 'magic'], 'Invalid values'],
  [['prove', 'p.json', 'p.json', '-o', 'c.json'], 'go with a single protocol'],
  [['prove'], 'fifocert prove MODEL'],
  [[], 'name a command'],
])('bad usage: %j', (args, message) => {
  expect(workspace({ 'p.json': good }).fifocert(...args)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('help, the version, and a negated flag', () => {
  const w = workspace({ 'p.json': good });
  expect(w.fifocert('prove', '--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--timeout') });
  expect(w.fifocert('--version').stdout.trim()).toBe(readJson(`${ROOT}/package.json`).version);
  expect(w.fifocert('prove', 'p.json', '--no-json', '--claim', 'never-stuck')).toEqual(
    w.fifocert('prove', 'p.json', '--claim', 'never-stuck'),
  );
});

test('files in format version 1 keep their verdicts', () => {
  const { stdout } = workspace().fifocert('check', `${ROOT}/test/fixtures/version-1`, '--json');
  expect(JSON.parse(stdout).summary).toEqual({ files: 5, proved: 10, refuted: 1, unknown: 0, rejected: 0, errors: 0 });
});
