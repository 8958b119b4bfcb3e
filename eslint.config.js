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
const inChecker = `^(${sibling}|\\.\\./shared/[\\w-]+\\.js)$`;
const inGenerator = '^(?!.*(^|/)(checker/(?!index\\.js$)|schemas/|test/|certificates/|dist/))';

export default defineConfig(
  { ignores: ['dist', 'reports', '.stryker-tmp', 'schemas/validators.js'] },
  js.configs.recommended,
  { files: ['test/**/*.ts', '*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['{schemas,shared,checker,generator}/**/*.{ts,cts}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  importsOnly(['shared/**'], inShared, 'shared/ may import only schemas/.', false),
  importsOnly(['shared/read-file.ts'], inShared, 'shared/ may import only schemas/.'),
  importsOnly(['checker/**'], inChecker, 'checker/ may import only shared/.', false),
  importsOnly(['checker/main.ts'], inChecker, 'checker/ may import only shared/.'),
  importsOnly(
    ['generator/**'],
    inGenerator,
    "generator/ may import only shared/, packages and the checker's public entry.",
  ),
);
