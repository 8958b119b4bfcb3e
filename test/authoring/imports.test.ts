import ts from 'typescript';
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
  'hidden.cjs': "Object.defineProperty(exports, 'max', { value: 3 });",
  'changing.cjs': `var kept = { max: 1 }; exports.now = 1; exports.raise = () => void (exports.now = kept.max = 2);
    Object.defineProperty(exports, 'max', { enumerable: true, get: function () { return kept.max; } });`,
  'raises.mjs': "import { raise } from './changing.cjs'; raise();",
  'outer.mjs': "import { look } from './inner.mjs'; export const max = 3, seen = look();",
  'inner.mjs': "import * as outer from './outer.mjs'; export const look = () => [outer.other ?? 0, outer.max];",
  'star-a.mjs': "export * from './star-b.mjs'; export * from './plain.mjs';",
  'star-b.mjs': "export * from './star-a.mjs'; export const own = 1;",
  'rival.mjs': 'export const max = 5, rival = 6;',
  'clash.mjs': "export * from './plain.mjs'; export * from './rival.mjs';",
  'relay.mjs': "export { max } from './plain.mjs';",
  'diamond.mjs': "export * from './again.mjs'; export * from './star-a.mjs'; export * from './relay.mjs';",
  'script.js': 'process.seen = [typeof module, typeof exports, typeof this];',
  'requires.cjs': "module.exports = ['./pick', './folder', './a%41.cjs', './star-b.mjs'].map((name) => require(name));",
  'pick.json': [1],
  'pick.cjs': 'module.exports = 2;',
  'pick/index.js': 'export default 3;',
  'folder/package.json': { main: 'main.js' },
  'folder/main.js': "module.exports = 'main';",
  'folder/index.js': "module.exports = 'index';",
  'a%41.cjs': 'module.exports = 1;',
  'aA.cjs': 'module.exports = 2;',
  'forgets.cjs': `const get = () => require('./common.cjs'), first = get();
    delete require.cache[require.resolve('./common.cjs')];
    module.exports = [require.resolve('fs'), first === get(), get() === get()];`,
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
  "import { max as value } from './hidden.cjs';",
  "import './raises.mjs'; import whole, { now, max } from './changing.cjs'; const value = [now, max, whole.now];",
  "import { seen as value } from './outer.mjs';",
  "import * as all from './again.mjs'; const value = Object.keys(all);",
  "import * as all from './common.cjs'; const value = Object.keys(all).filter((key) => key !== 'module.exports');",
  "import './star-a.mjs'; import * as value from './star-b.mjs';",
  "import * as value from './clash.mjs';",
  "import { max as value } from './diamond.mjs';",
  "import './script.js'; const value = process.seen; delete process.seen;",
  "import value from './requires.cjs';",
  "import value from './forgets.cjs';",
])('%s means what it means under Node', async (imports) => {
  const native = `${imports}\nconsole.log(JSON.stringify(value));`;
  const w = workspace({ ...HELPERS, 'm.mjs': showing(imports), 'm.ts': showing(imports), 'native.mjs': native });
  const expected = JSON.parse(w.spawn(process.execPath, ['native.mjs']).stdout);
  expect(await valueIn(w.path('m.mjs'))).toEqual(expected);
  expect(await valueIn(w.path('m.ts'))).toEqual(expected);
});

const NO_DEFINE = { useDefineForClassFields: false };
const FIELDS =
  'class A { n = 1 } class B extends A { n!: number; other?: number } const value = Object.entries(new B());';

test.each<[string, object?]>([
  ["import value from './assigns.cjs';"],
  ["import value from './exports.cjs';"],
  ['namespace N { export const x = 1; } namespace N { const x = 2; export const y = x + N.x; } const value = N;'],
  ['const A = 9; enum E { A = 1 } enum E { B = A + 1 } const value = E.B;'],
  ['const seal = (c: any) => void (c.n = 1); @seal class A {} const value = A.n;', { experimentalDecorators: true }],
  [FIELDS],
  [FIELDS, NO_DEFINE],
  [FIELDS, { target: 'es2020' }],
])('%s means what tsc makes of it with %j', async (imports, options = {}) => {
  const sources = {
    'assigns.cts': "import dual from 'dual'; import own from './exports.cjs'; export = { dual, own };",
    'exports.cts': "export default 5; export * from './common.cjs';",
    'native.ts': `${imports}\nconsole.log(JSON.stringify(value));`,
  };
  const w = workspace({
    ...HELPERS,
    ...sources,
    'tsconfig.json': { compilerOptions: options },
    'm.ts': showing(imports),
  });
  const value = await valueIn(w.path('m.ts'));
  for (const [fileName, text] of Object.entries(sources)) {
    const module = fileName.endsWith('.cts') ? 'commonjs' : 'esnext';
    const { options: compilerOptions } = ts.convertCompilerOptionsFromJson(
      { target: 'es2022', module, ...options },
      '.',
    );
    w.write(fileName.replace(/ts$/, 'js'), ts.transpileModule(text, { fileName, compilerOptions }).outputText);
  }
  expect(value).toEqual(JSON.parse(w.spawn(process.execPath, ['native.js']).stdout));
});

test.each([
  "import { Size, max } from './types'; export { Size, max };",
  "import { Size, max } from './types'; const size: Size = 1; export { Size as Length, max };",
  "import Shape from './types'; export default Shape; export const max = 3;",
  "import { max } from './types'; export = { max };",
])('types are left out of %s', async (text) => {
  const w = workspace({
    'types.ts': 'export type Size = number; export default interface Shape {} export const max = 3;',
    'passes.ts': text,
    'm.ts': showing(
      "import * as all from './passes'; const { default: whole, ...rest } = all, value = Object.entries(rest);",
    ),
  });
  expect(await valueIn(w.path('m.ts'))).toEqual([['max', 3]]);
});

test('a static method of a class that CommonJS exports can be imported', async () => {
  const model = showing("import { get } from './class.cjs'; const value = get();");
  const w = workspace({ 'class.cjs': 'module.exports = class { static get() { return 3; } };', 'm.ts': model });
  expect(await valueIn(w.path('m.ts'))).toBe(3);
});

describe('an import from TypeScript takes the file that tsc takes', () => {
  const files = {
    'tsconfig.json': { compilerOptions: { paths: { '@lib/*': ['./lib/*'] } } },
    'lib/limit.ts': "export const value = 'source';",
    'lib/limit.js': "export const value = 'build';",
    'lib/limit.mjs': "export const value = 'other';",
    'lib/index.ts': "export const value = 'source'; export { Size } from './types';",
    'lib/index.js': "export const value = 'build';",
    'lib/index.mjs': "export const value = 'other';",
    'lib.mjs': "export const value = 'other';",
    'lib/view.tsx': "export const value: string = 'source';",
    'lib/view.js': "export const value = 'build';",
    'lib/types.ts': 'export type Size = number;',
  };
  test.each([
    './lib/limit',
    './lib/limit.js',
    './lib/limit.ts',
    './lib',
    '@lib/limit',
    '@lib/limit.js',
    './lib/view',
    './lib/view.js',
  ])('%s', async (specifier) => {
    const w = workspace({ ...files, 'm.ts': showing(`import { value } from '${specifier}';`) });
    expect(await valueIn(w.path('m.ts'))).toBe('source');
  });

  test('and one from JavaScript the file that it names', async () => {
    const w = workspace({ ...files, 'm.mjs': showing("import { value } from './lib/limit.js';") });
    expect(await valueIn(w.path('m.mjs'))).toBe('build');
  });

  test.each([{ extends: 'absent', compilerOptions: { paths: { dual: ['./lib/limit'] } } }, { extends: './lib/base' }])(
    'by the paths of %j',
    async (config) => {
      const base = { compilerOptions: { paths: { '*': ['./index'], dual: ['./absent', './limit'] } } };
      const model = showing("import { value } from 'dual';");
      const w = workspace({ ...HELPERS, ...files, 'lib/base.json': base, 'tsconfig.json': config, 'm.ts': model });
      expect(await valueIn(w.path('m.ts'))).toBe('source');
    },
  );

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
  ["import { Most as value } from './renames.ts';", /m.ts:2: .* has no export named Most$/],
  ["import { max as value } from './clash.mjs';", /m.ts:2: .* gets max from more than one export \*$/],
  ["import { value } from './barrel.mjs';", /early.mjs:2: max has no value yet/],
  ["import value from './common.js';", /common.js:1: .*module is not defined/],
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
    'renames.ts': "import { most } from './plain.mjs'; export { most as Most };",
    'barrel.mjs': "export * from './early.mjs'; export * from './plain.mjs';",
    'early.mjs': "import * as all from './barrel.mjs';\nexport const value = all.max ?? 2;",
    'common.js': 'module.exports = 3;',
    'broken.json': '{',
    'broken.ts': '\nconst = 1;',
    'broken.cjs': '\nconst = 1;',
  });
  await expect(expandFile(w.path('m.ts'))).rejects.toThrow(expected);
});

test.each<[string, RegExp, object?]>([
  ["import value from './plain.mjs?a';", /asks for a copy of a module/],
  ["import value from './plain.mjs';", /moduleSuffixes/, { moduleSuffixes: ['.test', ''] }],
  ['const x = 0; namespace N { export const x = 9; } namespace N { export const y = x; }', /write N\.x$/],
  ['namespace N.M { export const { x } = { x: 9 }; } namespace N { export namespace M { f(x); } }', /write M\.x$/],
  ['class A { @((f) => f) get() {} }', /experimentalDecorators$/],
  ['class A { y = this.x; constructor(public x: number) {} }', /parameter property/, NO_DEFINE],
])('%s is refused, since it could be misread', async (imports, reason, compilerOptions = {}) => {
  const w = workspace({
    ...HELPERS,
    'plain.test.mjs': '',
    'tsconfig.json': { compilerOptions },
    'm.ts': showing(imports),
  });
  const expansion = expandFile(w.path('m.ts'));
  await expect(expansion).rejects.toThrow(/m.ts:2: /);
  await expect(expansion).rejects.toThrow(reason);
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
