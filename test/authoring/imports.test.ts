import { describe, expect, test } from 'vitest';
import { framesOf } from '../../generator/authoring/site.ts';
import { expandFile } from '../../generator/index.ts';
import { workspace } from '../support/cli.ts';

/** A model whose title shows what `value` is after `imports`, which are on line 2. */
const showing = (imports: string) => `import { model } from 'fifocert/model';
${imports}
export default model(JSON.stringify([value]), (m) => void m.machine('one', {}));
`;

const valueIn = async (path: string) => JSON.parse((await expandFile(path)).document.name!)[0];

const HELPERS = {
  'package.json': { type: 'module', imports: { '#sizes': './plain.mjs' } },
  'sizes.json': { max: 3, default: 'a field' },
  'common.cjs': 'exports.max = 3;',
  'function.cjs': 'module.exports = () => 3;',
  'compiled.cjs': "Object.defineProperty(exports, '__esModule', { value: true }); exports.default = 3;",
  'sloppy.cjs': 'exports.strict = (function () { return this === undefined; })();',
  'plain.mjs': 'export const max = 3; export default 4; export let live = 0; export const bump = () => live++;',
  'again.mjs': "export { default as sizes } from './sizes.json' with { type: 'json' }; export * from './plain.mjs';",
  'even.mjs': "import { odd } from './odd.mjs'; export function even(n) { return n === 0 || odd(n - 1); }",
  'odd.mjs': "import { even } from './even.mjs'; export const odd = (n) => n > 0 && even(n - 1);",
  'node_modules/dual/package.json': { exports: { import: './new.mjs', require: './old.cjs' } },
  'node_modules/dual/new.mjs': "export default 'imported';",
  'node_modules/dual/old.cjs': "module.exports = 'required';",
};

test.each([
  "import value from './sizes.json' with { type: 'json' };",
  "import * as all from './sizes.json' with { type: 'json' }; const value = all.default;",
  "import value from './common.cjs';",
  "import { max as value } from './common.cjs';",
  "import f from './function.cjs'; const value = f();",
  "import value from './compiled.cjs';",
  "import { strict as value } from './sloppy.cjs';",
  "import path, { sep } from 'node:path'; const value = [path.basename('a/b'), sep];",
  "import assert from 'assert'; const value = typeof assert;",
  "import four, { live, bump } from './plain.mjs'; bump(); const value = [four, live, typeof this];",
  "import { sizes, max } from './again.mjs'; const value = [sizes, max];",
  "import { even } from './even.mjs'; const value = even(4);",
  "import { max as value } from '#sizes';",
  "import dual from 'dual'; import { createRequire } from 'node:module'; const value = [dual, createRequire(import.meta.url)('dual')];",
  "import fs from 'node:fs'; const value = fs.readFileSync(new URL('./common.cjs', import.meta.url), 'utf8');",
])('%s means what it means under Node', async (imports) => {
  const native = `${imports}\nconsole.log(JSON.stringify(value));`;
  const w = workspace({ ...HELPERS, 'm.mjs': showing(imports), 'm.ts': showing(imports), 'native.mjs': native });
  const expected = JSON.parse(w.spawn(process.execPath, ['native.mjs']).stdout);
  expect(await valueIn(w.path('m.mjs'))).toEqual(expected);
  expect(await valueIn(w.path('m.ts'))).toEqual(expected);
});

describe('an import from TypeScript takes the file that tsc takes', () => {
  const files = {
    'tsconfig.json': { compilerOptions: { paths: { '@lib/*': ['./lib/*'] } } },
    'lib/limit.ts': "export const value = 'source';",
    'lib/limit.js': "export const value = 'build';",
    'lib/limit.mjs': "export const value = 'other';",
    'lib/index.ts': "export const value = 'source'; export { Size } from './types';",
    'lib/index.js': "export const value = 'build';",
    'lib/types.ts': 'export type Size = number;',
  };
  test.each(['./lib/limit', './lib/limit.js', './lib/limit.ts', './lib', '@lib/limit'])('%s', async (specifier) => {
    const w = workspace({ ...files, 'm.ts': showing(`import { value } from '${specifier}';`) });
    expect(await valueIn(w.path('m.ts'))).toBe('source');
  });

  test('and one from JavaScript the file that it names', async () => {
    const w = workspace({ ...files, 'm.mjs': showing("import { value } from './lib/limit.js';") });
    expect(await valueIn(w.path('m.mjs'))).toBe('build');
  });

  test('even if tsconfig.json cannot be read', async () => {
    const model = showing("import value from 'dual';");
    const w = workspace({ ...HELPERS, 'tsconfig.json': { extends: 'absent' }, 'm.ts': model });
    expect(await valueIn(w.path('m.ts'))).toBe('imported');
  });
});

test.each([
  ["import { most as value } from './plain.mjs';", /m.ts:2: "\.\/plain.mjs" has no export named most$/],
  ["import { most as value } from './common.cjs';", /m.ts:2: .* has no export named most$/],
  ["import value from './odd.mjs';", /m.ts:2: .* has no export named default$/],
  ["import { most as value } from './passes.ts';", /m.ts:2: .* has no export named most$/],
  ["import { value } from './first.ts';", /second.ts:2: most has no value yet/],
  ["import value from './broken.json';", /m.ts:2: broken.json is not JSON/],
  ["import { value } from './broken.ts';", /broken.ts:2:\d+: syntax error/],
  ["import { value } from './broken.cjs';", /broken.cjs:2: syntax error/],
  ['const value = await 1;', /m.ts:2: syntax error: a model cannot use await at the top level$/],
])('%s is refused, as under Node', async (imports, expected) => {
  const w = workspace({
    ...HELPERS,
    'm.ts': showing(imports),
    'passes.ts': "export { most } from './plain.mjs';",
    'first.ts': "export { value } from './second.ts';\nexport const most = 3;",
    'second.ts': "import { most } from './first.ts';\nexport const value = most ?? 2;",
    'broken.json': '{',
    'broken.ts': '\nconst = 1;',
    'broken.cjs': '\nconst = 1;',
  });
  await expect(expandFile(w.path('m.ts'))).rejects.toThrow(expected);
});

test.each([
  ['list.json', (n: number) => `[${n}]`],
  ['list.cjs', (n: number) => `module.exports = [${n}];`],
  ['list.mjs', (n: number) => `export default [${n}];`],
  ['node_modules/list/index.js', (n: number) => `module.exports = [${n}];`],
])('each model loads %s afresh', async (name, text) => {
  const w = workspace({ [name]: text(1), 'm.ts': showing(`import value from './${name}'; value.push(0);`) });
  expect(await valueIn(w.path('m.ts'))).toEqual([1, 0]);
  expect(await valueIn(w.path('m.ts'))).toEqual([1, 0]);
  w.write(name, text(2));
  expect(await valueIn(w.path('m.ts'))).toEqual([2, 0]);
});

test('the extension of a model may be in capitals', () => {
  const w = workspace({ 'M.TS': showing('const value: number = 1;') });
  expect(w.fifocert('prove', 'M.TS', '--claim', 'no-unexpected-message').status).toBe(0);
  expect(w.fifocert('check', '.', '--claim', 'no-unexpected-message', '--strict').status).toBe(0);
});

test.each([
  ['C:\\Program Files (x86)\\m.ts:7:3', 'C:\\Program Files (x86)\\m.ts'],
  ['Object.run (C:\\Program Files (x86)\\m.ts:7:3)', 'C:\\Program Files (x86)\\m.ts'],
  ['/home/a (copy)/m.ts:7:3', '/home/a (copy)/m.ts'],
  ['async a/b (/home/a (copy)/m.ts:7:3)', '/home/a (copy)/m.ts'],
])('the stack frame %s is read', (frame, file) => {
  expect(framesOf(`Error\n    at ${frame}`)).toEqual([{ file, line: 7 }]);
});
