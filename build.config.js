// Compiles the schemas ahead of time and bundles the commands and the library. The output is the same on every run.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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
// Cached code cannot use import(), so packages are loaded with require(), and still only when they are needed.
const cached = { ...script, supported: { 'dynamic-import': false }, minifyWhitespace: true, lineLimit: 200 };

const bundles = [
  [command, 'checker/main.ts', 'fifocert-check.cjs'],
  [command, 'generator/cli/start.cts', 'fifocert.cjs'],
  [cached, 'generator/cli/main.ts', 'main.cjs'],
  [script, 'generator/search/worker.ts', 'worker.cjs'],
  [script, 'generator/cli/batch/job-worker.ts', 'job-worker.cjs'],
  [library, 'checker/index.ts', 'checker.js'],
  [library, 'generator/index.ts', 'index.js'],
];
rmSync('dist/main.cache', { force: true });
await Promise.all(
  bundles.map(([kind, entry, name]) => build({ ...kind, entryPoints: [entry], outfile: `dist/${name}` })),
);
for (const name of ['fifocert', 'fifocert-check']) chmodSync(`dist/${name}.cjs`, 0o755);

execFileSync(process.execPath, ['build.warm-up.js'], { stdio: 'ignore' });
