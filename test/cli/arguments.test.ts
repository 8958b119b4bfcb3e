import { parseArgs } from 'node:util';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../generator/cli/commands.ts';
import { parseCommandLine } from '../../generator/cli/usage.ts';
import { inGallery, readJson, ROOT, workspace } from '../support/cli.ts';

test.each([
  '- -o -',
  '-o- -',
  '-oout.json p.json',
  'a b -j2',
  '-- -p.json --json',
  'a -- help true',
  '--claim a --claim b p.json q.json',
  '--claim=a=b --claim=-x --claim - p.json',
  `--claim='x' --claim "y" "p"`,
  '007 1e3 0x10 1.50 --claim 007 --claim=1e3 -o 0x10',
  '--json true --update false',
  '--claim true --claim null --hint false p',
  'help',
  'a --claim help',
  '--timeout 1 --timeout 2 --json --json p',
  '--claim= a.b --shard=1/2',
])('prove %s means what it does to getopt', async (line) => {
  const args = line.split(' ');
  const { values, positionals } = parseArgs({ args, options: COMMANDS.prove.options, allowPositionals: true });
  expect(await parseCommandLine(['prove', ...args])).toHaveProperty('line', {
    command: 'prove',
    operands: positionals,
    values: { ...values },
  });
});

test.each(['help', '-h', 'prove -h', 'prove help --help'])('%s is the help', async (line) => {
  expect(await parseCommandLine(line.split(' '))).toContain('Exit codes');
});

test.each([
  ['check p.json --timeout 5', 'unknown option "--timeout" (see fifocert check --help)'],
  ['explain -', 'a protocol on standard input needs a CERT'],
  ['report -', 'a protocol on standard input needs a CERT'],
  ['report - -', 'only one file can be standard input (see fifocert report --help)'],
])('%s is bad usage', (line, reason) => {
  const result = workspace().fifocert(...line.split(' '));
  expect(result).toEqual({ status: 2, stdout: '', stderr: `error: usage: ${reason}\n` });
});

test.each([
  ['relations', 'alternating-bit-duplex', 'fig-8.7.table'],
  ['sets', 'alternating-bit', 'fig-2.6.table'],
])('--rule %s refuses the hint for %s', (rule, name, table) => {
  const result = workspace().fifocert(
    'prove',
    inGallery(name),
    '--rule',
    rule,
    '--hint',
    inGallery(name, table),
    '-o-',
  );
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(`a proof by --rule ${rule}`) });
});

test.skipIf(process.platform !== 'linux')('files may be descriptors', () => {
  const script = 'fifocert check /dev/fd/7 /dev/fd/8 --junit /dev/stderr 7<"$0" 8<"$1"';
  const result = workspace().shell(script, inGallery('access'), inGallery('access', 'protocol.cert.json'));
  expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining('<testsuites') });
});

test('both commands give their version, and refuse a Node that is too old', () => {
  const w = workspace({ 'old.cjs': "Object.defineProperty(process.versions, 'node', { value: '22.11.0' });" });
  expect(w.checker('--version').stdout).toBe(`${readJson(`${ROOT}/package.json`).version}\n`);
  for (const command of ['fifocert', 'fifocert-check']) {
    expect(w.shell(`NODE_OPTIONS='--require ./old.cjs' ${command} --help`)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^error: Node 22.11.0: fifocert needs Node [^\n]+\n$/),
    });
  }
});

test('no name reaches a CI runner as a command', () => {
  const w = workspace({ '##[warning]x.json': '{' });
  const { stdout, stderr } = w.fifocert('prove', '##[warning]x.json', '--github');
  expect(stdout).toMatch(/^::error file=/);
  expect(stdout + stderr).not.toContain('##[');
});
