import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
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
    'package.json': { imports: { '#limit': './limit.mjs', '#other': './other.mjs' } },
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
    'limit.mjs': 'export const most = 2;',
    'other.mjs': 'export const most = 3;',
    'limit.txt': '2',
    'built.js': 'export const most = 2;',
    'packages/limits/index.js': 'exports.most = 2;',
    'node_modules/installed/index.js': "exports.most = require('./inner.js');",
    'node_modules/installed/inner.js': 'module.exports = 2;',
    'packages/lines.txt': 'a\nb',
    'other.txt': '3',
    'node_modules/mapped/package.json': { imports: { '#most': './two.js' } },
    'node_modules/mapped/index.js': "exports.most = require('#most');",
    'node_modules/mapped/two.js': 'module.exports = 2;',
    'node_modules/mapped/three.js': 'module.exports = 3;',
  });
  writeFileSync(w.path('limit.bin'), Uint8Array.of(0x82, 10));
  symlinkSync('limit.txt', w.path('link.txt'));
  symlinkSync('limit.mjs', w.path('link.mjs'));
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

test.each([
  [
    "import { most } from '#limit'; import '#other';",
    'package.json',
    { '#limit': './other.mjs', '#other': './limit.mjs' },
  ],
  ["import { most } from '#limit'; import type {} from './limit.mjs';", 'package.json', { '#limit': './other.mjs' }],
  ["import { most } from 'mapped';", 'node_modules/mapped/package.json', { '#most': './three.js' }],
])('after %s, a change of the aliases in %s makes the expansion stale', (imports, file, aliases) => {
  const w = proved(imports);
  w.write(file, { imports: aliases });
  expect(w.check()).toMatchObject({ status: 2, stderr: expect.stringContaining('now gets another file for "#') });
});

const reading = (name: string) =>
  `import fs from 'node:fs'; const most = fs.readFileSync(new URL('${name}', import.meta.url))[0] % 4;`;

test.each([
  ['txt', reading('link.txt')],
  ['mjs', "import { most } from './link.mjs'; import './limit.mjs'; import './other.mjs';"],
])('an expansion is stale once link.%s leads to another file', (extension, imports) => {
  const w = proved(imports);
  rmSync(w.path(`link.${extension}`));
  symlinkSync(`other.${extension}`, w.path(`link.${extension}`));
  expect(w.check()).toMatchObject({ status: 2, stderr: expect.stringContaining('m.ts: now gets another file') });
});

test('every byte of a binary file counts, and the line endings of text do not', () => {
  const w = proved(`${reading('limit.bin')} fs.readFileSync('FOLDER/packages/lines.txt');`);
  w.write('packages/lines.txt', 'a\r\nb');
  expect(w.check('--strict').status).toBe(0);
  for (const bytes of [Uint8Array.of(0x83, 10), Uint8Array.of(0x82, 13)]) {
    writeFileSync(w.path('limit.bin'), bytes);
    expect(w.check()).toMatchObject({ status: 2, stderr: expect.stringContaining('limit.bin: has changed') });
  }
});

test('plain relative imports add nothing to the digests, nor does an import in a string', () => {
  const w = proved("import { most } from './built';\nconst text = `\nimport x from 'zod'\n`;");
  expect(JSON.parse(w.read('m.json')).description).toMatch(/ Sources \{"m.ts":"\w+","built.js":"\w+"\}\.$/);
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
  w.write('m.json', w.read('m.json').replace(/,\\"limit.mjs.*\]\./, '}.'));
  expect(w.check().status).toBe(0);
  expect(w.check('--strict').status).toBe(2);
});

test('an expansion whose keys have been sorted is still compared with its files, and still protects them', () => {
  const w = proved(`import { most } from './limit.mjs'; import fs from 'fs'; fs.readFileSync('FOLDER/limit.txt');`);
  const sorted = (_: string, value: unknown) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
  w.write('m.json', JSON.stringify(JSON.parse(w.read('m.json')), sorted));
  expect(w.check().status).toBe(0);
  expect(w.check('--strict').status).toBe(2);
  expect(w.fifocert('report', 'm.json', '-o', 'limit.txt', '--force').status).toBe(2);
  expect(w.read('limit.txt')).toBe('2');
  w.write('limit.mjs', 'export const most = 3;');
  expect(w.check()).toMatchObject({ status: 2, stderr: expect.stringContaining('limit.mjs: has changed') });
});
