import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../support/cli.ts';

const counting = (imports: string) => `import { model } from 'fifocert/model';
${imports}
export default model('Counter', (m) => {
  const one = m.machine('one', { n: 0 });
  one.action('count', (s, step) => s.n < most && step.set({ n: s.n + 1 }));
  one.final();
});
`;

/** A folder with a proved model, in which FOLDER stands for the folder's own path. */
function proved(imports: string) {
  const w = workspace({
    'package.json': { imports: { '#limit': './limit.mjs' } },
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
    'limit.mjs': 'export const most = 2;',
    'other.mjs': 'export const most = 3;',
    'limit.txt': '2',
    'built.js': 'export const most = 2;',
    'packages/limits/index.js': 'exports.most = 2;',
    'node_modules/installed/index.js': "exports.most = require('./inner.js');",
    'node_modules/installed/inner.js': 'module.exports = 2;',
  });
  mkdirSync(w.path('node_modules/@team'));
  symlinkSync(w.path('packages/limits'), w.path('node_modules/@team/limits'));
  w.write('m.ts', counting(imports.replace('FOLDER', w.folder)));
  expect(w.fifocert('prove', 'm.ts').status).toBe(0);
  const check = (...flags: string[]) => w.fifocert('check', 'm.json', ...flags);
  expect(check('--strict').status).toBe(0);
  return { ...w, check };
}

test.each([
  ["import { most } from '#limit';", 'limit.mjs'],
  ["import { most } from '@/limit.mjs';", 'limit.mjs'],
  ["import { most } from 'FOLDER/limit.mjs';", 'limit.mjs'],
  ["import { most } from '@team/limits';", 'packages/limits/index.js'],
  ["import { most } from 'installed';", 'node_modules/installed/inner.js'],
  ["const { most } = require(['.', 'limit.mjs'].join('/'));", 'limit.mjs'],
  ["import { readFileSync } from 'node:fs'; const most = +readFileSync('FOLDER/limit.txt', 'utf8');", 'limit.txt'],
])('after %s, an edit to %s makes the expansion stale', (imports, file) => {
  const w = proved(imports);
  w.write(file, w.read(file).replace('2', '3'));
  expect(w.check()).toMatchObject({ status: 2, stderr: expect.stringContaining(`${file}: has changed`) });
});

test.each([
  ['./built', 'built.ts', 'export const most = 3;'],
  ['#limit', 'package.json', { imports: { '#limit': './other.mjs' } }],
])('an expansion is stale once %s means another file', (specifier, file, content) => {
  const w = proved(`import { most } from '${specifier}';`);
  w.write(file, content);
  const stderr = expect.stringContaining(`m.ts: now gets another file for "${specifier}"`);
  expect(w.check()).toMatchObject({ status: 2, stderr });
});

test('an import that cannot be followed gets a warning', () => {
  const w = proved("import { most } from 'installed';\nimport type { T } from 'only-types';");
  rmSync(w.path('node_modules'), { recursive: true });
  const { status, stdout, stderr } = w.check();
  expect(status).toBe(0);
  expect(stdout + stderr).toContain('not compared with "installed", which m.ts imports');
  expect(w.check('--strict').status).toBe(2);
});

test('so does an import of which the expansion records nothing', () => {
  const w = proved("import { most } from '#limit';");
  w.write('m.json', w.read('m.json').replace(/,\\"limit.mjs\\":\\"\w+\\"/, ''));
  expect(w.check().status).toBe(0);
  expect(w.check('--strict').status).toBe(2);
});

test('an expansion whose keys have been sorted is still compared with its model', () => {
  const w = proved("import { most } from './limit.mjs';");
  const sorted = (_: string, value: unknown) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
  w.write('m.json', JSON.stringify(JSON.parse(w.read('m.json')), sorted));
  expect(w.check().status).toBe(0);
  expect(w.check('--strict').status).toBe(2);
  w.write('limit.mjs', 'export const most = 3;');
  expect(w.check()).toMatchObject({ status: 2, stderr: expect.stringContaining('limit.mjs: has changed') });
});
