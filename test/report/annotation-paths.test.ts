import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { protocol } from '../support/build.ts';
import { MAIN, workspace } from '../support/cli.ts';

const BROKEN = protocol({ A: ['s t'] }, { claims: [{ name: 'stays', never: [{ states: { A: 't' } }] }] });

/** Runs `prove --github` in a folder, and gives the level and the file of each annotation. */
function annotated(w: ReturnType<typeof workspace>, folder: string, operand: string, root?: string) {
  const env = { ...process.env, GITHUB_WORKSPACE: root && w.path(root) };
  const options = { cwd: w.path(folder), env, input: JSON.stringify(BROKEN) };
  const { stdout } = w.spawn(process.execPath, [MAIN, 'prove', operand, '--github'], options);
  return Array.from(stdout.matchAll(/^::(\w+) (?:file=([^,]*))?/gm), ([, level, file]) => `${level} ${file}`);
}

test.each([
  ['repo', './specs/p.json'],
  ['repo', 'specs\\p.json'],
  ['repo/specs', 'p.json'],
  ['repo/specs', '.'],
  ['repo/specs', '../specs//p.json'],
  ['.', 'repo/specs'],
])('from %s, %s is annotated from the root of the repository', (folder, operand) => {
  const w = workspace({ 'repo/.git/HEAD': '', 'repo/specs/p.json': BROKEN });
  expect(annotated(w, folder, operand)).toEqual(['error specs/p.json']);
});

test('an absolute path may lead through a link', () => {
  const w = workspace({ 'repo/.git': 'gitdir: elsewhere', 'repo/specs/p.json': BROKEN });
  symlinkSync(w.path('repo/specs'), w.path('link'), 'junction');
  for (const file of ['repo/specs/p.json', 'link/p.json'])
    expect(annotated(w, '.', w.path(file))).toEqual(['error specs/p.json']);
});

test.each([
  ['has no .git', {}, 'a/p.json'],
  ['holds the checkout in a folder', { 'work/a/.git/HEAD': '' }, 'p.json'],
  ['has a submodule', { 'work/.git/HEAD': '', 'work/a/.git': '' }, 'a/p.json'],
  ['lies in another repository', { '.git/HEAD': '' }, 'a/p.json'],
])('the root is found where the workspace %s', (_, files, path) => {
  const w = workspace({ ...files, 'work/a/p.json': BROKEN });
  expect(annotated(w, 'work/a', 'p.json', 'work')).toEqual([`error ${path}`]);
});

test("a handler in a model's helper is annotated from the root", () => {
  const w = workspace({
    '.git/HEAD': '',
    'lib/part.ts': "export const add = (a) => a.action('go', (s, step) => step.assert('never', false));",
    'specs/m.ts': `import { model } from 'fifocert/model';
      import { add } from '../lib/part.ts';
      export default model('M', (m) => add(m.machine('a', {})));`,
  });
  expect(annotated(w, 'specs', 'm.ts')).toEqual(['error lib/part.ts']);
});

test('standard input is annotated at no file', () => {
  expect(annotated(workspace(), '.', '-')).toEqual(['error undefined']);
});

test("a folder's own warnings are annotated", () => {
  const w = workspace({ '.git/HEAD': '', 'specs/p.json': BROKEN, 'specs/gone.cert.json': '{}' });
  expect(annotated(w, 'specs', '.')).toEqual(['warning specs/gone.cert.json', 'error specs/p.json']);
});
