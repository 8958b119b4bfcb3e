import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build, transformSync } from 'esbuild';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { protocol } from '../support/build.ts';
import { certificate } from '../support/certificates.ts';
import { inGallery, readJson, ROOT, workspace } from '../support/cli.ts';

/** The paths that `npm pack` takes. It is run on a copy without scripts, since `prepare` would replace dist/. */
function packedFiles(): string[] {
  const w = workspace();
  for (const name of readdirSync(ROOT)) if (!/^(\.|node_modules$)/.test(name)) w.copy(`${ROOT}/${name}`, name);
  w.write('package.json', { ...readJson(`${ROOT}/package.json`), scripts: {} });
  const { stdout } = w.spawn('npm', ['pack', '--dry-run', '--json']);
  return JSON.parse(stdout)[0].files.map(({ path }: { path: string }) => path);
}

test('the packed files serve both commands and the typed entries', () => {
  const w = workspace({
    'package.json': { type: 'module' },
    'tsconfig.json': {
      compilerOptions: { strict: true, module: 'nodenext', target: 'es2023', types: [], lib: ['es2023', 'dom'] },
      files: ['use.ts', 'one.ts'],
    },
    'one.ts': `
      import { model } from 'fifocert/model';
      export default model<{ hi: void }>('One', (m) => m.machine('one', {}).final());`,
    'use.ts': `
      import { InputError as Ours, load, prove, protocolSchema, type ProveResult } from 'fifocert';
      import { check, InputError, parseCertificate } from 'fifocert/checker';
      const model = await load('p.json');
      const { text, certificate }: ProveResult = await prove(model);
      console.log(check(model.protocol, parseCertificate(text))[0].verdict, protocolSchema.title);
      console.log(check(model.protocol, certificate)[0].verdict, Ours === InputError);
      console.log(await load('missing.json').catch((error) => error instanceof InputError));`,
  });
  w.copy(inGallery('access'), 'p.json');
  const manifest = readJson(`${ROOT}/package.json`);
  for (const name of packedFiles()) w.copy(`${ROOT}/${name}`, `node_modules/fifocert/${name}`);
  mkdirSync(w.path('node_modules/@viz-js'));
  for (const name of Object.keys(manifest.dependencies))
    symlinkSync(`${ROOT}/node_modules/${name}`, w.path(`node_modules/${name}`));
  const node = (...args: string[]) => w.spawn(process.execPath, args);

  expect(node(`${ROOT}/node_modules/typescript/bin/tsc`)).toMatchObject({ status: 0, stdout: '' });
  expect(node('use.js').stdout).toBe('proved fifocert protocol\nproved true\ntrue\n');
  expect(node(`node_modules/fifocert/${manifest.bin.fifocert}`, 'prove', 'p.json').status).toBe(0);
  expect(node(`node_modules/fifocert/${manifest.bin['fifocert-check']}`, 'p.json', 'p.cert.json').status).toBe(0);
  expect(node('one.js').status).toBe(0);
  expect(node(`node_modules/fifocert/${manifest.bin.fifocert}`, 'prove', 'one.ts').status).toBe(0);
  expect(node(`node_modules/fifocert/${manifest.bin['fifocert-check']}`, 'one.json', 'one.cert.json').status).toBe(0);
});

test('fifocert/checker runs with nothing of Node', () => {
  const { code } = transformSync(readFileSync(`${ROOT}/dist/checker.js`, 'utf8'), {
    format: 'iife',
    globalName: 'api',
  });
  const [p, c] = ['protocol.json', 'protocol.cert.json'].map((name) => readFileSync(inGallery('tcp', name), 'utf8'));
  expect(
    runInNewContext(`${code}; api.exitCode(api.check(api.parseProtocol(p), api.parseCertificate(c)))`, { p, c }),
  ).toBe(0);
});

test('the packed sources rebuild the checker byte for byte, and the packed docs link only to packed files', () => {
  const w = workspace();
  const packed = packedFiles();
  for (const name of packed.filter((path) => !path.startsWith('dist/'))) w.copy(`${ROOT}/${name}`, name);
  const links = packed
    .filter((path) => path.endsWith('.md'))
    .flatMap((page) =>
      [...w.read(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, link]) => join(dirname(page), link)),
    );
  expect(links.filter((link) => !w.exists(link))).toEqual([]);
  symlinkSync(`${ROOT}/node_modules`, w.path('node_modules'));
  expect(w.spawn(process.execPath, ['build.config.js', '--checker']).status).toBe(0);
  expect(w.read('dist/fifocert-check.cjs') === readFileSync(`${ROOT}/dist/fifocert-check.cjs`, 'utf8')).toBe(true);
});

/** The files of the other rules, and those that only put a failure into words. */
const NOT_PLAIN = [
  ...readdirSync(`${ROOT}/checker/rules`).map((name) => `checker/rules/${name}`),
  ...['run', 'targets', 'rejection', 'counterexample', 'group-by'].map((name) => `checker/core/${name}.ts`),
  ...['schema-faults', 'json-faults', 'suggestions'].map((name) => `shared/${name}.ts`),
];

test('a plain table is accepted without the files that only the other rules need', async () => {
  expect(NOT_PLAIN.filter((file) => !existsSync(`${ROOT}/${file}`))).toEqual([]);
  /** The same exports, each of which fails if it is called. */
  function emptied(file: string) {
    const names = readFileSync(file, 'utf8').matchAll(/^export (?:function\*?|const|class) (\w+)/gm);
    return [...names].map(([, name]) => `export function ${name}() { throw new Error('${name} ran'); }`).join('\n');
  }
  const filter = new RegExp(`/(${NOT_PLAIN.join('|')})$`);
  const { outputFiles } = await build({
    entryPoints: [`${ROOT}/checker/index.ts`],
    bundle: true,
    write: false,
    globalName: 'api',
    plugins: [{ name: 'plain', setup: (on) => on.onLoad({ filter }, ({ path }) => ({ contents: emptied(path) })) }],
  });
  const pair = protocol(
    { A: ['s up!a t', 't down?b s'], B: ['u up?a v', 'v down!b u'] },
    { capacity: { up: 1 }, except: ['progress', 'eventual-reception'], claims: [{ name: 'p', bound: { down: 1 } }] },
  );
  const covers = ['deadlock-free', 'never-stuck', 'no-unspecified-reception', 'no-unexpected-message', 'p'];
  const verdicts = (...waiting: Record<string, string>[]) => {
    const proofs = certificate(pair, [
      {
        covers,
        table: [
          ['s u', [{}]],
          ['t u', waiting],
          ['t v', [{}]],
        ],
      },
    ]);
    const lines = 'api.check(api.parseProtocol(p), api.parseCertificate(c)).flatMap(api.describeResult)';
    return runInNewContext(`${outputFiles[0].text}; ${lines}`, { p: JSON.stringify(pair), c: JSON.stringify(proofs) });
  };
  expect([...verdicts({ up: 'a' }, { down: 'b' })]).toEqual(
    covers.map((name) => expect.stringContaining(`proved   ${name}`)),
  );
  expect(() => verdicts({ up: 'a' })).toThrow(/^\w+ ran$/);
});

test('lint enforces the import rules', async () => {
  const eslint = new ESLint({ cwd: ROOT });
  const cases = [
    ['checker/check.ts', "import '../generator/prove.js';"],
    ['checker/check.ts', "import 'node:fs';"],
    ['checker/check.ts', "await import('yargs');"],
    ['checker/core/table.ts', "import '../rules/folded.js';"],
    ['checker/rules/ranks.ts', "import '../check.js';"],
    ['shared/json.ts', "export * from '../checker/index.js';"],
    ['generator/prove.ts', "import '../checker/core/inclusion.js';"],
    ['generator/semantics/run.ts', "import '../sets/store.js';"],
    ['generator/formats/scm/read.ts', "import '../../prove.js';"],
    ['generator/tables/parse.ts', "import '../analysis/analyze.js';"],
    ['generator/semantics/step.ts', "import 'node:fs';"],
    ['generator/semantics/step.ts', "import '../support/allowance.js';"],
    ['generator/search/schedule/scheduler.ts', "import '../findings.js';"],
    ['generator/search/engine.ts', "import './safety/backward.js';"],
    ['generator/search/safety/backward.ts', "import '../recovery/hangs.js';"],
    ['generator/search/recovery/hangs.ts', "import '../schedule/portfolio.js';"],
    ['generator/render/chart.ts', "import '../semantics/step.js';"],
    ['generator/render/chart.ts', "import '../diagnosis/shortest-run.js';"],
    ['generator/render/ci.ts', "import { prove } from '../prove.js';"],
    ['generator/render/ci.ts', "import type {} from '../cli/batch/job.js';"],
  ];
  for (const [filePath, code] of cases) {
    const [{ messages }] = await eslint.lintText(code, { filePath });
    expect(messages.map(({ message }) => message).join()).toContain('may import only');
  }
});

test('lint finds a circle of imports, even one of types', () => {
  const w = workspace({
    'generator/a.ts': "import type { B } from './b.js';\nexport type A = B[];",
    'generator/b.ts': "import type { A } from './a.js';\nexport type B = { a: A };",
  });
  const config = `${ROOT}/.dependency-cruiser.js`;
  const { stdout } = w.spawn(`${ROOT}/node_modules/.bin/depcruise`, ['--config', config, 'generator']);
  expect(stdout).toContain('no-circle-of-imports');
});
