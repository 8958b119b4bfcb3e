import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Allows only imports whose path matches, whether static or dynamic. */
function importsOnly(files, allowed, message, builtIns = true) {
  const selector = `:matches(ImportDeclaration, ExportNamedDeclaration[source], ExportAllDeclaration, ImportExpression):not([source.value=/${allowed.replaceAll('/', '\\u002f')}/])`;
  const globals = ['process', 'Buffer', 'require', 'console', 'globalThis'];
  return {
    files,
    rules: {
      'no-restricted-syntax': ['error', { selector, message }],
      'no-restricted-globals': builtIns ? 'off' : ['error', ...globals],
    },
  };
}

const sibling = '\\./[\\w-]+\\.js';
const inShared = `^(${sibling}|\\.\\./schemas/[\\w.-]+)$`;
const inChecker = '^(\\./((core|rules)/)?|\\.\\./shared/)[\\w-]+\\.js$';
const inCore = `^(${sibling}|\\.\\./\\.\\./shared/[\\w-]+\\.js)$`;
const inRules = `${inCore}|^\\.\\./core/[\\w-]+\\.js$`;
const outsideGenerator = 'checker/(?!index\\.js$)|schemas/(?!.*schema.json$)|test/|certificates/|dist/';

/** The layers of generator/. Each imports only from itself and from those in earlier rows. */
const LAYERS = [
  ['support/'],
  ['semantics/'],
  ['sets/'],
  ['invariant/'],
  ['certificate/'],
  ['formats/'],
  ['authoring/'],
  ['search/'],
  ['prove.js'],
  ['tables/', 'analysis/'],
  ['diagnosis/'],
  ['render/'],
  ['cli/', 'index.js'],
];

function layer(name, row) {
  const later = LAYERS.slice(row)
    .flat()
    .filter((other) => other !== name);
  const inward = `^[./]*(generator/)?(${later.join('|').replaceAll('.', '\\.') || '$'})`;
  return importsOnly(
    [`generator/${name.endsWith('/') ? `${name}**` : name.replace('.js', '.ts')}`],
    `^(?!.*(^|/)(${outsideGenerator}))(?!${inward})`,
    `generator/${name} may import only the layers before it, shared/, packages and the checker's public entry.`,
  );
}

export default defineConfig(
  { ignores: ['dist', 'reports', '.stryker-tmp', 'schemas/validators.js'] },
  js.configs.recommended,
  { files: ['test/**/*.ts', '*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['{schemas,shared,checker,generator}/**/*.{ts,cts}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
    },
  },
  importsOnly(['shared/**'], inShared, 'shared/ may import only schemas/.', false),
  importsOnly(['shared/read-file.ts'], `${inShared}|^node:fs$`, 'shared/ may import only schemas/.'),
  importsOnly(['checker/**'], inChecker, 'checker/ may import only shared/.', false),
  importsOnly(['checker/core/**'], inCore, 'checker/core/ may import only shared/.', false),
  importsOnly(['checker/rules/**'], inRules, 'checker/rules/ may import only core/ and shared/.', false),
  importsOnly(['checker/main.ts'], `${inChecker}|^node:util$`, 'checker/ may import only shared/.'),
  importsOnly(['generator/**'], '^$', 'A file of generator/ may import only once it is in a layer.'),
  LAYERS.flatMap((names, row) => names.map((name) => layer(name, row))),
);
