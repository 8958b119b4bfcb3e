// Compiles the schemas ahead of time and bundles the commands and the library. The output is the same on every run.
import { chmodSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import process from 'node:process';
import { Ajv } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import { build } from 'esbuild';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

const schemas = ['protocol', 'certificate'].map((name) => readJson(`schemas/${name}.schema.json`));
// Without `unicode`, lengths count UTF-16 units and the validators need nothing from ajv at run time.
const ajv = new Ajv({
  schemas,
  code: { source: true, esm: true },
  verbose: true,
  unicode: false,
  allowUnionTypes: true,
  strictTuples: false,
  strictTypes: false,
  logger: false,
});
writeFileSync(
  'schemas/validators.js',
  standalone(ajv, { validateProtocol: schemas[0].$id, validateCertificate: schemas[1].$id }),
);

const common = { bundle: true, target: 'node20.19', packages: 'external', logLevel: 'warning' };
const library = { ...common, format: 'esm', platform: 'neutral' };
// Commands and workers are CommonJS, which Node starts faster than a module.
const script = {
  ...common,
  format: 'cjs',
  platform: 'node',
  define: { VERSION: JSON.stringify(readJson('package.json').version), 'import.meta.dirname': '__dirname' },
};
const command = { ...script, banner: { js: '#!/usr/bin/env node' } };

// Both entries of the library must throw one class of error. The checker's has to stand alone, so it holds
// shared/errors.ts, and the other takes that module from it.
const checkerEntry = {
  stdin: { contents: "export * from './checker/index.ts'; export * from './shared/errors.ts';", resolveDir: '.' },
};
const errorsFromChecker = {
  name: 'errors-from-checker',
  setup(bundler) {
    bundler.onResolve({ filter: /\/errors\.js$/ }, ({ resolveDir, path }) =>
      resolve(resolveDir, path) === resolve('shared/errors.js') ? { path: './checker.js', external: true } : undefined,
    );
  },
};

const bundles = {
  'fifocert-check.cjs': { ...command, entryPoints: ['checker/main.ts'] },
  'fifocert.cjs': { ...command, entryPoints: ['generator/cli/main.ts'] },
  'runner.cjs': { ...script, entryPoints: ['generator/cli/runner/child.ts'] },
  'worker.cjs': { ...script, entryPoints: ['generator/search/schedule/worker.ts'] },
  'checker.js': { ...library, ...checkerEntry },
  'model.js': { ...library, entryPoints: ['generator/authoring/entry.ts'] },
  'index.js': { ...library, entryPoints: ['generator/index.ts'], plugins: [errorsFromChecker] },
};
// With --checker, only the trusted base is built, which needs nothing of generator/.
const names = process.argv.includes('--checker') ? ['fifocert-check.cjs'] : Object.keys(bundles);
for (const name of names) {
  await build({ ...bundles[name], outfile: `dist/${name}` });
  if (bundles[name].banner) chmodSync(`dist/${name}`, 0o755);
}
// The declarations that tsc writes refer to this one, which it does not copy.
cpSync('schemas/validators.d.ts', 'dist/types/schemas/validators.d.ts');
