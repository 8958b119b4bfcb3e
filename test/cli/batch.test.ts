import { describe, expect, test } from 'vitest';
import { protocol } from '../support/build.ts';
import { GALLERY, inGallery, ROOT, workspace } from '../support/cli.ts';

const machines = { A: ['s c!a t', 't d?b s'], B: ['u c?a v', 'v d!b u'] };
const good = protocol(machines);
const bad = protocol({ ...machines, B: [...machines.B, 'v u'] });
const types = 'A: rec x. B!a; x\nB: rec x. A?a; x\n';
const summary = ({ stdout }: { stdout: string }) => JSON.parse(stdout).summary;

test('the gallery is all proved', () => {
  const result = workspace().fifocert('check', `${ROOT}/certificates`, '--json', '--run-models');
  expect([result.status, result.stderr, summary(result).files]).toEqual([0, '', GALLERY.length]);
  expect(GALLERY.length).toBeGreaterThanOrEqual(10);
});

test('a broken move of a gallery protocol is annotated at its line', () => {
  const w = workspace();
  w.copy(inGallery('tcp', ''), 'tcp');
  const lines = w.read('tcp/protocol.json').split('\n');
  const at = lines.findIndex((line) => line.includes('"send": "ACK", "on": "up", "to": "CLOSE-WAIT"'));
  w.write('tcp/protocol.json', lines.with(at, lines[at].replace('"ACK"', '"FIN"')).join('\n'));
  const { status, stdout } = w.fifocert('check', 'tcp', '--github');
  expect(status).toBe(4);
  expect(stdout).toContain(`::error file=tcp/protocol.json,line=${at + 1},title=deadlock-free is rejected::`);
  expect(stdout).toMatch(/^::error.*%0A {2}move: +client sends FIN on up, from got-FIN to CLOSE-WAIT%0A/m);
});

test('annotations point into imported and malformed files too', () => {
  const w = workspace({
    'a.txt': types,
    'b,%.json': JSON.stringify(good, null, 2).replace('"to": "v"', '"to": "w"'),
    'c.fsm': '.outputs\n.state\n.end',
  });
  w.fifocert('prove', 'a.txt', '--rule', 'relations');
  w.write('a.txt', types.replace('A?a; x', '{A?a; x,\n A!b; x}'));
  const line =
    w
      .read('b,%.json')
      .split('\n')
      .findIndex((text) => text.includes('"w"')) + 1;
  const { stdout } = w.fifocert('check', '.', '--github');
  for (const place of ['a.txt,line=3', `b%2C%25.json,line=${line}`, 'c.fsm,line=3'])
    expect(stdout).toContain(`::error file=${place},`);
});

describe('a folder', () => {
  const files = {
    'm/a.json': good,
    'm/deep/b.txt': types,
    'm/notes.txt': 'Note: nothing here',
    'm/package.json': {},
    'm/.hidden/c.json': bad,
  };

  test('pairs each protocol with its certificate, and passes over other files', () => {
    const w = workspace(files);
    expect(w.fifocert('check', 'm')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('m/a.cert.json: cannot be read'),
    });
    expect(w.fifocert('prove', 'm').status).toBe(0);
    expect([w.exists('m/a.cert.json'), w.exists('m/deep/b.txt.cert.json')]).toEqual([true, true]);
    expect(w.fifocert('check', 'm').stdout).toContain(
      'summary: 2 files; claims: 6 proved, 0 refuted, 0 unknown, 0 rejected; 0 errors',
    );
    expect(summary(w.fifocert('check', 'm/a.json', 'm/deep/b.txt', '--json')).files).toBe(2);
    expect(summary(w.fifocert('check', 'm/a.cert.json', 'm/a.json', '--json'))).toMatchObject({ files: 1, errors: 0 });
  });

  test('without protocols is a failure', () => {
    expect(workspace({ 'm/notes.md': '' }).fifocert('check', 'm')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('holds no protocols'),
    });
  });

  test('goes on after a bad file, in parallel as in sequence, and writes JUnit XML', () => {
    const w = workspace({ ...files, 'm/0.json': '{"format": "fifocert-protocol",', 'm/<z>&.json': bad });
    const parallel = w.fifocert('prove', 'm', '--jobs', '3', '--junit', 'out.xml');
    expect(parallel).toEqual(w.fifocert('prove', 'm'));
    expect([parallel.status, parallel.stdout]).toEqual([
      2,
      expect.stringContaining('4 files; claims: 7 proved, 2 refuted, 0 unknown, 0 rejected; 1 error'),
    ]);
    expect(w.read('out.xml')).toContain('<testsuites name="fifocert" tests="10" failures="2" errors="1">');
    expect(w.read('out.xml')).toContain('<testsuite name="m/&#60;z&#62;&#38;.json" tests="3" failures="2"');
  });
});

test('shards divide the files exactly', () => {
  const w = workspace();
  const shard = (which: string) => w.fifocert('check', `${ROOT}/certificates`, '--json', '--shard', which);
  const names = ['1/3', '2/3', '3/3'].flatMap((which) =>
    JSON.parse(shard(which).stdout).files.map(({ file }: { file: string }) => file),
  );
  expect(names.sort()).toEqual(GALLERY.map((name) => inGallery(name)).sort());
  expect([shard('0/3').status, shard('4/3').status, shard('99/99').status]).toEqual([2, 2, 0]);
});

describe('prove --update', () => {
  const claims = ['never-stuck' as const, { name: 'short', bound: { c: 1 } }];

  test('keeps a certificate that passes, to the byte, and replaces one that does not', () => {
    const w = workspace({ 'a.json': good, 'b.json': good });
    w.fifocert('prove', '.');
    w.write('a.cert.json', JSON.stringify(JSON.parse(w.read('a.cert.json'))));
    const before = w.read('a.cert.json');
    w.write('b.json', protocol({ ...machines, A: [...machines.A, 's z', 'z s'] }));
    expect(w.fifocert('prove', '.', '--update').stdout).toMatch(
      /certificate kept: a.cert.json[^]*certificate written: b.cert.json/,
    );
    expect([w.read('a.cert.json'), w.fifocert('check', '.').status]).toEqual([before, 0]);
  });

  test.each([[['c', 'd']], [['d', 'c']]])('searches only for a new claim, with channels %j', (channels) => {
    const w = workspace({ 'a.json': protocol(machines, { claims: claims.slice(0, 1) }) });
    w.fifocert('prove', 'a.json');
    w.write('a.json', protocol(machines, { claims, channels }));
    expect([
      w.fifocert('check', 'a.json').status,
      w.fifocert('prove', 'a.json', '--update').status,
      w.fifocert('check', 'a.json').status,
    ]).toEqual([3, 0, 0]);
    expect(JSON.parse(w.read('a.cert.json')).proofs).toHaveLength(channels[0] === 'c' ? 2 : 1);
  });
});
