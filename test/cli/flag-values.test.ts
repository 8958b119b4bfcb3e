import { expect, test } from 'vitest';
import { type Command, COMMANDS } from '../../generator/cli/commands.ts';
import { parseCommandLine } from '../../generator/cli/usage.ts';
import { InputError } from '../../shared/errors.ts';
import { protocol } from '../support/build.ts';
import { workspace } from '../support/cli.ts';

const parse = (line: string) => parseCommandLine(line.split(' '), (file) => file === 'on');
const FLAGS = Object.entries<Command>(COMMANDS).flatMap(([command, { options }]) =>
  Object.entries(options).map(([name, option]) => ({ command, name, ...option })),
);
const MODEL = "import { model } from 'fifocert/model'; export default model('One', (m) => m.machine('a', {}).final());";

test('a name has one type and one short form in every command', () => {
  for (const { name, type, short } of FLAGS)
    for (const other of FLAGS.filter((flag) => flag.name === name))
      expect([other.type, other.short]).toEqual([type, short]);
});

test('every switch is on, off or refused', async () => {
  for (const { command, name } of FLAGS.filter(({ type }) => type === 'boolean')) {
    const spellings = {
      [`--${name}`]: true,
      [`--${name}=true`]: true,
      [`--${name}=false`]: false,
      [`--no-${name}`]: false,
    };
    for (const [flag, value] of Object.entries(spellings))
      expect(await parse(`${command} p ${flag}`)).toHaveProperty('line.values', { [name]: value });
    for (const end of ['=yes', '=1', '=0', '=', '=TRUE', "='true'", ' false', ' no', ' 0', '.x', '.x=true'])
      await expect(parse(`${command} p --${name}${end}`)).rejects.toThrow(InputError);
    await expect(parse(`${command} p --no-${name}=false`)).rejects.toThrow(InputError);
  }
});

test('no flag that takes a value goes without one', async () => {
  for (const { command, name } of FLAGS.filter(({ type }) => type === 'string')) {
    for (const flag of [`--${name}`, `--${name} --force`, `--${name} -- x`, `--no-${name}`, `--${name}.x=1`])
      await expect(parse(`${command} p ${flag}`)).rejects.toThrow(InputError);
  }
});

test.each([
  '--constructor',
  '--__proto__',
  '--toString=1',
  '--no-valueOf',
  '--_=x',
  '--$0',
  '--get-yargs-completions',
  '-x',
  '---',
  '--=x',
])('%s is an unknown option', (flag) => expect(parse(`check p ${flag}`)).rejects.toThrow('unknown option'));

test.each([
  ['prove p -o=a=b', ['p'], { output: 'a=b' }],
  ['prove p --o x --j=2', ['p'], { output: 'x', jobs: '2' }],
  ['--timeout 5 --json prove p', ['p'], { timeout: '5', json: true }],
  ['prove -5 --claim -1.5 --claim -2x', ['-5'], { claim: ['-1.5', '-2x'] }],
  ['prove --strict on', ['on'], { strict: true }],
  ['prove --strict -- false', ['false'], { strict: true }],
  ['prove p --strict --no-strict', ['p'], { strict: false }],
  ['prove p --protocol A --protocol A', ['p'], { protocol: 'A' }],
  ['prove p --claim __proto__ --claim=--help', ['p'], { claim: ['__proto__', '--help'] }],
])('%s is obeyed', async (line, operands, values) => {
  expect(await parse(line)).toHaveProperty('line', { command: 'prove', operands, values });
});

test.each([
  ['--protocol A --protocol B', '--protocol may be given only once'],
  ['--shard 1/2 --shard 2/2', '--shard may be given only once'],
  ['--hint a --hint b', '--hint may be given only once'],
  ['--rule fast --rule auto', '--rule must be one of auto, relations, sets, found "fast"'],
])('prove p %s is refused', (flags, reason) => expect(parse(`prove p ${flags}`)).rejects.toThrow(reason));

test.each([
  '--timeout=1e',
  '--timeout=',
  '--jobs=1.5',
  '--max-work=',
  '--max-work=5k',
  '-o=',
  '--claim=',
  '--set=',
  '--strict=yes',
  '--toString',
])('prove %s exits with 2 and writes nothing', (flag) => {
  const w = workspace({ 'p.json': protocol({ A: ['s'] }) });
  expect(w.fifocert('prove', 'p.json', flag)).toMatchObject({ status: 2, stdout: '' });
  expect(w.exists('p.cert.json')).toBe(false);
});

test('--run-models false runs no model', () => {
  const w = workspace({ 'models/m.ts': MODEL });
  expect(w.fifocert('prove', 'models', '--run-models', 'false').stderr).toContain(
    'write --run-models or --no-run-models',
  );
  expect(w.exists('models/m.json')).toBe(false);
});

test.each(['prove', 'convert'])('%s refuses --protocol for a TypeScript model', (command) => {
  const result = workspace({ 'm.ts': MODEL }).fifocert(command, 'm.ts', '--protocol', 'P');
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('this is a TypeScript model') });
});

test('a bound that the format does not use gets a warning', () => {
  const { stderr } = workspace({ 'p.json': protocol({ A: ['s'] }) }).fifocert('convert', 'p.json', '--bound', '2');
  expect(stderr).toBe('warning: --bound is for promela, and bounds no channel in json\n');
});

test('an error is JSON exactly if --json is on', () => {
  const w = workspace();
  expect(JSON.parse(w.fifocert('check', '--json=true').stdout)).toHaveProperty('error');
  expect(w.fifocert('check', '--json', '--no-json').stdout).toBe('');
  expect(w.fifocert('check', '--bad', '--', '--json').stdout).toBe('');
});
