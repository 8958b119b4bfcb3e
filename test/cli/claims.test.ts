// Which claims a command takes, and what it says of those that it leaves out.
import { describe, expect, test } from 'vitest';
import { followsRule } from '../../generator/certificate/merge.ts';
import { prove } from '../../generator/index.ts';
import { DEFAULT_CLAIMS } from '../../shared/documents.ts';
import { protocol } from '../support/build.ts';
import { workspace } from '../support/cli.ts';

const machines = { A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u'] };
const good = protocol(machines);
/** A and B wait for each other, beside a clock that never stops. */
const hung = protocol({ A: ['s d?b t', 't c!a s'], B: ['u c?a v', 'v d!b u'], C: ['w w'] });
const LEFT_OUT = ['no-unexpected-message', 'progress', 'eventual-reception'];
const NOTE = `note: not examined: ${LEFT_OUT.join(', ')} (--all adds them)\n`;
const names = (claims: { name: string }[]) => claims.map(({ name }) => name);

test('check says what the lone checker says, with and without --all and --rules', () => {
  const w = workspace({ 'p.json': good });
  expect(w.fifocert('prove', 'p.json', '--all')).toMatchObject({ status: 0, stderr: '' });
  for (const [flags, status, stderr] of [
    [[], 0, NOTE],
    [['--all'], 0, ''],
    [['--all', '--rules', 'relations,hiding', '--rules', 'priorities'], 4, ''],
  ] as const) {
    const result = w.fifocert('check', 'p.json', ...flags);
    expect(result).toEqual(w.checker('p.json', 'p.cert.json', ...flags));
    expect(result).toMatchObject({ status, stderr, stdout: expect.stringContaining(' [relations') });
  }
  expect(w.fifocert('check', '.', '--rules', 'magic')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^error: --rules: "magic" is not one of run, /),
  });
});

test('the other commands take --all, and note what they leave out', () => {
  const w = workspace({ 'p.json': good });
  const proved = w.fifocert('prove', 'p.json', '--json');
  expect([proved.stderr, JSON.parse(proved.stdout).notExamined]).toEqual([NOTE, LEFT_OUT]);
  expect(w.fifocert('report', 'p.json')).toMatchObject({ status: 0, stderr: NOTE });
  expect(w.fifocert('report', 'p.json', '--all')).toMatchObject({ status: 3, stderr: '' });
  expect(w.fifocert('explain', 'p.json', '--all').stdout).toContain('# unknown  progress');
  expect(JSON.parse(w.fifocert('convert', 'p.json', '--all').stdout).claims ?? DEFAULT_CLAIMS).toEqual(DEFAULT_CLAIMS);
});

test('a folder gets one note for the files that leave out the same claims', () => {
  const files = Object.fromEntries([...'abcd'].map((name) => [`${name}.json`, good]));
  const w = workspace({
    ...files,
    'e.json': { ...good, version: 2 },
    'f.json': { ...good, version: 2, except: ['progress'] },
  });
  const { status, stdout, stderr } = w.fifocert('prove', '.', '--json');
  expect([status, stderr.split('\n')]).toEqual([
    0,
    [
      `note: not examined in a.json, b.json, c.json and 1 more: ${LEFT_OUT.join(', ')} (--all adds them)`,
      'note: not examined in f.json: progress (--all adds them)',
      '',
    ],
  ]);
  expect(JSON.parse(stdout).files.slice(3)).toMatchObject([
    { notExamined: LEFT_OUT },
    { notExamined: [] },
    { notExamined: ['progress'] },
  ]);
});

test('the library takes all', async () => {
  expect(names((await prove(good, { all: true })).claims)).toEqual(DEFAULT_CLAIMS);
  expect(names((await prove(good, { claims: ['can-finish'], all: true })).claims)).toEqual([
    'can-finish',
    ...DEFAULT_CLAIMS,
  ]);
});

test('the note of an unknown claim speaks of what was looked for', async () => {
  const seen = { name: 'seen', reachable: [{ states: { A: 't' }, channels: { c: 'a a' } }] };
  const { claims } = await prove(
    { ...good, version: 2, claims: [seen] },
    { claims: ['never-stuck', 'progress', 'seen'], budget: 0 },
  );
  expect(claims.map(({ note }) => note?.split('; ')[1])).toEqual([
    expect.stringMatching(/^no violation in/),
    'found neither ranks that prove it nor a hang',
    expect.stringMatching(/^no match in/),
  ]);
});

describe('old answers', () => {
  test.each([
    ['ranks', good, 0],
    ['a run with a table', hung, 1],
  ])('%s will outlast a search for other claims', (_, model, status) => {
    const w = workspace({ 'p.json': model });
    expect(w.fifocert('prove', 'p.json', '--claim', 'progress', '--claim', 'eventual-reception').status).toBe(status);
    // Stage 0 need not be named.
    w.write('p.cert.json', w.read('p.cert.json').replaceAll(', "stage": 0', ''));
    w.fifocert('prove', 'p.json', '--claim', 'never-stuck', '--claim', 'eventual-reception');
    expect(w.fifocert('prove', 'p.json', '--claim', 'progress', '--update')).toMatchObject({
      status,
      stdout: expect.stringContaining('certificate kept'),
    });
  });

  test('a folded table, or a table after a run that hides a machine, follows neither rule', async () => {
    const { certificate } = await prove(good, { rule: 'relations', all: true });
    const [proof] = certificate.proofs.filter(({ covers }) => covers.some(({ claim }) => claim === 'progress'));
    const follows = (change: object) => followsRule({ ...certificate, ...change }, 'progress', 'relations', 2);
    const after = (afterwards: object) => ({
      proofs: [],
      runs: [{ claim: 'progress', start: {}, steps: [], afterwards }],
    });
    expect([follows({}), follows(after(proof))]).toEqual([true, true]);
    expect([
      follows({ proofs: [{ ...proof, folded: { order: [], nodes: [] } }] }),
      follows(after({ ...proof, machines: ['A'] })),
    ]).toEqual([false, false]);
  });
});

describe('Scribble files', () => {
  test('one without a certificate is only a warning when a folder is checked', () => {
    const w = workspace({
      'p.json': good,
      'a.scr': 'global protocol P(role A, role B) { m() from A to B; }',
      'b.nuscr': 'global protocol (',
    });
    w.fifocert('prove', 'p.json', '--all');
    const warnings = ['a.scr', 'b.nuscr'].map(
      (name) => `warning: ${name}: not checked: this Scribble file has no certificate\n`,
    );
    expect(w.fifocert('check', '.', '--all')).toMatchObject({ status: 0, stderr: warnings.join('') });
    expect(w.fifocert('check', 'a.scr').status).toBe(2);
    w.write('b.nuscr.P.cert.json', w.read('p.cert.json'));
    expect(w.fifocert('check', '.', '--all')).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('== b.nuscr --protocol P\n'),
    });
  });

  test('each protocol of a file has its own certificate, which a folder run finds', () => {
    const ping = (name: string) => `global protocol ${name}(role A, role B) { ${name}() from A to B; }\n`;
    const w = workspace({ 'two.scr': ping('P') + ping('Q') });
    for (const name of ['P', 'Q'])
      expect(w.fifocert('prove', 'two.scr', '--protocol', name).stdout).toContain(`written: two.scr.${name}.cert.json`);
    expect(w.fifocert('report', 'two.scr', '--protocol', 'Q').stdout).toContain('written: two.scr.Q.html');
    const { status, stdout, stderr } = w.fifocert('check', '.', '--json');
    expect([status, stderr, JSON.parse(stdout).files]).toMatchObject([0, '', [{ protocol: 'P' }, { protocol: 'Q' }]]);
  });

  test('a folder run names the protocols of a file that it passes over', () => {
    const ping = (name: string) => `global protocol ${name}(role A, role B) { m() from A to B; }\n`;
    const w = workspace({ 'two.scr': `${ping('P')}${ping('Q')}aux ${ping('R')}` });
    w.fifocert('prove', 'two.scr', '--protocol', 'P');
    const stderr = 'warning: two.scr: not examined, for want of a certificate (prove --protocol): Q\n';
    expect(w.fifocert('check', '.')).toMatchObject({ status: 0, stderr });
  });

  test.each(['convert', 'explain', 'analyze', 'certify --skeleton'])('%s hands --protocol to the reader', (command) => {
    const result = workspace({ 'p.json': good }).fifocert(...command.split(' '), 'p.json', '--protocol', 'P');
    expect(result).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--protocol picks one protocol of a Scribble file'),
    });
  });
});
