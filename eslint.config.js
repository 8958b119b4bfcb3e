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

/** Forbids the imports whose path matches, on top of what the layers forbid. */
function neverImports(files, regex, message) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] } };
}

/** Of schedule/, the searches use only the race of tasks, the tuning numbers and the measuring of costs. */
const portfolio = 'schedule/(?!(scheduler|tuning|stats)\\.js$)';

/** The parts of search/, from the bottom up, each with the paths that lead to the parts above it. */
const SEARCH_PARTS = [
  ['schedule/{scheduler,tuning}.ts', '^\\./(?!tuning\\.js$)|^\\.\\./(?!\\.\\./)'],
  ['*.ts', `/(safety/|recovery/|minimise/|${portfolio})`],
  ['safety/**', `/(recovery/|minimise/|${portfolio})`],
  // One saturation serves both kinds of claim, so it calls on the ranks for folded tables and on the test for a hang.
  ['safety/saturation/decide.ts', `/(recovery/(?!folded/|hangs\\.js$)|minimise/|${portfolio})`],
  ['recovery/**', `/(minimise/|${portfolio})`],
  ['minimise/**', `/${portfolio}`],
];

function searchPart([files, above]) {
  return neverImports(
    [`generator/search/${files}`],
    above,
    `search/${files} may import only the parts of search/ below it.`,
  );
}

/** What semantics/ imports must run in a browser. */
const inSemantics = [
  `^${sibling}$`,
  '^\\.\\./support/(brand|budget|costs|group-by|int-table)\\.js$',
  '^\\.\\./\\.\\./shared/(claims|documents|expression|protocol)\\.js$',
].join('|');

/** What steps a protocol or searches it. */
const stepping = '/(semantics/(?!system\\.js$)|search/|diagnosis/(steps|shortest-run|reachability)\\.js$)';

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
  importsOnly(['generator/semantics/**'], inSemantics, 'semantics/ may import only what runs in a browser.', false),
  SEARCH_PARTS.map(searchPart),
  neverImports(['generator/render/**'], stepping, 'render/ may import only results. Search in diagnosis/.'),
  {
    files: ['generator/render/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '/(prove\\.js$|analysis/)', allowTypeImports: true, message: 'render/ may import only results.' },
          ],
        },
      ],
    },
  },
);
