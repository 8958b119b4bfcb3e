// No output replaces source code, or anything else that a model loaded.
import * as fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { checkOutput } from '../../generator/cli/output.ts';
import { workspace } from '../support/cli.ts';

vi.mock('node:fs', { spy: true });

const FILES = {
  'm.ts': `import { model } from 'fifocert/model';
import { limit } from './limit';
import sizes from './sizes.json';
export default model('m', (m) => { m.machine('a', { n: limit, size: sizes.n }).final(); });
`,
  'limit.ts': 'export const limit = 2;\n',
  'sizes.json': '{ "n": 1 }\n',
  'other.ts': 'export const other = 1;\n',
  'Tool.PY': 'print(1)\n',
  'package.json': '{}',
  'tsconfig.build.json': '{}',
  script: '#!/bin/sh\n',
  't.table': '',
};

function expectRefused(w: ReturnType<typeof workspace>, line: string, precious: string, reason: string) {
  const before = w.read(precious);
  const { status, stderr } = w.fifocert(...line.split(' '), '--force');
  expect([status, stderr, w.read(precious)]).toEqual([2, expect.stringContaining(reason), before]);
}

describe.each([
  ['prove m.ts -o', false],
  ['prove m.ts --junit', false],
  ['convert m.ts -o', false],
  ['certify m.ts t.table -o', false],
  ['certify m.ts --skeleton -o', false],
  ['analyze m.ts --save', false],
  ['explain m.ts -o', true],
  ['report m.ts -o', true],
  ['convert m.json -o', true],
])('%s', (command, needsProof) => {
  test('replaces neither a program nor data that the model loaded, even with --force', () => {
    const w = workspace(FILES);
    if (needsProof) w.fifocert('prove', 'm.ts');
    expectRefused(w, `${command} other.ts`, 'other.ts', 'is source code');
    expectRefused(w, `${command} sizes.json`, 'sizes.json', 'is also an input');
  });
});

test.each(['other.ts', 'Tool.PY', 'script', 'package.json', 'tsconfig.build.json'])('%s is source code', (name) => {
  expectRefused(workspace(FILES), `prove m.ts -o ${name}`, name, 'is source code');
});

test.skipIf(process.platform === 'win32')('a link does not hide what it leads to', () => {
  const w = workspace(FILES);
  fs.symlinkSync('other.ts', w.path('m.cert.json'));
  fs.linkSync(w.path('sizes.json'), w.path('hard'));
  expectRefused(w, 'prove m.ts', 'other.ts', 'is source code');
  expectRefused(w, 'convert m.ts -o hard', 'sizes.json', 'is also an input');
});

test('an expansion replaces no data of its own model, and is no place for its certificate', () => {
  const w = workspace({ ...FILES, 'sizes.ts': FILES['m.ts'] });
  expectRefused(w, 'prove sizes.ts', 'sizes.json', 'is also an input');
  expect([w.fifocert('prove', 'm.ts', '-o', 'm.json').status, w.exists('m.json')]).toEqual([2, false]);
});

test('a result with the name of a program may be replaced', () => {
  const w = workspace(FILES);
  expect([1, 2].map(() => w.fifocert('convert', 'm.ts', '-o', 'out.js').status)).toEqual([0, 0]);
});

test('inode numbers that round to the same float are told apart', async () => {
  const w = workspace({ in: 'a', out: 'b' });
  const { statSync } = await vi.importActual<typeof fs>('node:fs');
  vi.mocked(fs.statSync).mockImplementation(((path: string, options?: fs.StatSyncOptions) => {
    const ino = 2n ** 60n + (path === w.path('in') ? 1n : 2n);
    return Object.assign(statSync(path, options)!, { ino: options?.bigint ? ino : Number(ino) });
  }) as typeof fs.statSync);
  const checkWith = (input: string) => () =>
    checkOutput({ path: w.path('out'), kind: 'other', inputs: [w.path(input)], force: false });
  expect(checkWith('in')).not.toThrow();
  expect(checkWith('out')).toThrow('is also an input');
  vi.mocked(fs.statSync).mockRestore();
});
