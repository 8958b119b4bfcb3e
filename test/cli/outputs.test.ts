// No command destroys work that it was not asked to replace.
import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { convert } from '../../generator/index.ts';
import { protocol } from '../support/build.ts';
import { inGallery, workspace } from '../support/cli.ts';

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
  const claims = ['deadlock-free', { name: 'one-reply', bound: { d: 1 } }];
  const w = workspace({ 'a.json': { ...good, claims }, 'weak.table': 'channel d\ns u: b*\nt u: b+' });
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

describe('an output', () => {
  const other = protocol({ A: ['s c!x t', 't d?y s'], B: ['u c?x v', 'v d!y u'] });
  const edited = protocol({ A: ['s c!a t', 't d?b s', 't d?no s'], B: ['u c?a v', 'v d!b u', 'v d!no u'] });
  const files = {
    'a.json': good,
    'a.cert.json': '{"format": "fifocert-certificate"}',
    'typed.json': edited,
    'converted.json': convert(other, 'json'),
    'types.txt': 'A:\n rec x. B\n!a; x\nB: rec x. A\n?a; x',
    'broken.fsm': '.outputs\n.state',
    'mine.table': 's u: []',
  };

  test.each([
    'convert a.json --to dot -o typed.json',
    'convert a.json -o typed.json',
    'convert a.json -o converted.json',
    'convert a.json -o a.cert.json',
    'convert a.json -o mine.table',
    'analyze a.json --save converted.json',
    'prove a.json -o types.txt',
    'prove a.json -o mine.table',
    'certify a.json mine.table -o broken.fsm',
    'explain typed.json missing.json -o a.cert.json',
    'report typed.json missing.json -o mine.table',
    'check typed.json --junit a.cert.json',
  ])('is refused for %s', (line) => {
    const w = workspace(files);
    const args = line.split(' ');
    const before = w.read(args.at(-1)!);
    expect(w.fifocert(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining('with --force') });
    expect(w.read(args.at(-1)!)).toBe(before);
  });

  test('replaces anything but an input with --force', () => {
    const w = workspace(files);
    symlinkSync('a.json', w.path('link.json'));
    expect(w.fifocert('convert', 'a.json', '--to', 'dot', '-o', 'typed.json', '--force').status).toBe(0);
    expect(w.read('typed.json')).toMatch(/^digraph/);
    expect(w.fifocert('convert', 'a.json', '-o', 'link.json', '--force').stderr).toContain('is also an input');
    expect(w.shell('fifocert convert - -o a.json --force <a.json').stderr).toContain('is also an input');
  });

  test.each([
    'explain a.json -o out.txt',
    'report a.json -o out.txt',
    'check a.json --junit out.txt',
    'convert a.json --to promela -o out.txt',
  ])('replaces the earlier result of %s', (line) => {
    const w = workspace({ 'a.json': good });
    w.fifocert('prove', 'a.json');
    expect([line, line].map((again) => w.fifocert(...again.split(' ')).status)).toEqual([0, 0]);
  });

  test.each(['convert a.json -o out.json', 'convert a.json -o out.scm', 'analyze a.json --save out.json'])(
    'replaces the earlier result of %s, after an edit',
    (line) => {
      const w = workspace({ 'a.json': good });
      const args = line.split(' ');
      w.fifocert(...args);
      const before = w.read(args.at(-1)!);
      w.write('a.json', edited);
      expect(w.fifocert(...args).status).toBe(0);
      expect(w.read(args.at(-1)!)).not.toBe(before);
    },
  );
});

test
  .skipIf(process.platform !== 'linux')
  .each([
    'fifocert check "$0" --json >/dev/full',
    'fifocert convert "$0" 1</dev/null',
    'fifocert prove "$0" -o - 2>/dev/full',
    'fifocert-check "$0" "$1" >/dev/full',
  ])('a failed write is exit 2: %s', (script) => {
  const { status, stderr } = workspace().shell(script, inGallery('access'), inGallery('access', 'protocol.cert.json'));
  expect(status).toBe(2);
  expect(stderr).toMatch(
    script.includes('2>') ? /^$/ : /^(note: .*\n)?error: standard output: cannot be written: [^\n]+\n$/,
  );
});

describe('the old answers', () => {
  const claimed = {
    ...good,
    claims: [
      { name: 'short', bound: { c: 1 } },
      { name: 'unused', bound: { d: 0 } },
    ],
  };
  const table = 's u: []\nt u: [c: a] | [d: b]\nt v: []';

  test.each([[['prove', 'a.json']], [['certify', 'a.json', 'a.table']]])('survive %j with --claim', (command) => {
    const w = workspace({ 'a.json': claimed, 'a.table': table });
    const all = ['short', 'unused', 'never-stuck', 'deadlock-free'].map((name) => `--claim=${name}`);
    w.fifocert('prove', 'a.json', ...all.slice(0, 3));
    expect(w.fifocert(...command, all[3]).status).toBe(0);
    const { claims } = JSON.parse(w.checker('a.json', 'a.cert.json', '--json', ...all).stdout);
    expect(claims).toMatchObject(['proved', 'refuted', 'proved', 'proved'].map((verdict) => ({ verdict })));
  });

  test('survive a limit under which they cannot be read', () => {
    const w = workspace({ 'a.json': good });
    w.fifocert('prove', 'a.json');
    const padded = w.read('a.cert.json') + ' '.repeat(5000);
    w.write('a.cert.json', padded);
    const { stdout } = w.fifocert('prove', 'a.json', '--claim', 'never-stuck', '--max-bytes', '4000');
    expect([stdout, w.read('a.cert.json')]).toEqual([expect.stringContaining('written: a.cert.json.new'), padded]);
  });

  test('do not pass for those of another rule', () => {
    const w = workspace({ 'a.json': { ...good, claims: ['deadlock-free'] } });
    const update = (rule: string) => {
      const { saved } = JSON.parse(w.fifocert('prove', 'a.json', '--update', '--rule', rule, '--json').stdout);
      return [saved, w.read('a.cert.json').includes('synchronous')];
    };
    expect(['sets', 'sets', 'relations', 'relations'].map(update)).toEqual([
      ['written', true],
      ['kept', true],
      ['written', false],
      ['kept', false],
    ]);
  });
});
