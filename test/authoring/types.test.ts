import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { inGallery, ROOT, workspace } from '../support/cli.ts';
import { BUGS } from '../support/models.ts';

/** Each line of a model's body, and what the compiler must say of it. */
const MISTAKES: [string, RegExp][] = [
  ["a.on('pnig', () => false);", /"pnig".* not assignable .*"ping"/],
  ["a.action('x', (s, step) => step.send(b.at(0), 'pong', { n: 1 }));", /"pong".* not assignable .*"ping"/],
  ["a.action('x', (s, step) => step.send(a, 'ping', { m: 1 }));", /'m' does not exist/],
  ["a.action('x', (s, step) => step.send(a, 'ping', { n: 'one' }));", /'string' is not assignable to type 'number'/],
  ["a.action('x', (s, step) => step.send(a, 'ping'));", /Expected 3 arguments/],
  ["a.action('x', (s, step) => step.send(a, 'stop', 1));", /Expected 2 arguments/],
  ["a.action('x', (s, step) => step.send(b, 'ping', { n: 1 }));", /Family.* is not assignable/],
  ["a.action('x', (s, step) => step.broadcast(b, 'stop'));", /"stop".* not assignable .*"ping"|Expected 3/],
  ["a.action('x', (s, step) => step.set({ cuont: 1 }));", /'cuont' does not exist/],
  ["a.action('x', (s, step) => step.set({ mode: 'of' }));", /"of".* not assignable/],
  ["a.action('x', (s, step) => step.become({ count: 1 }));", /'mode' is missing/],
  ["a.action('x', (s, step) => step.reply('stop'));", /'reply' does not exist/],
  ["a.action('x', (s) => ({ ...s, count: 1 }));", /not assignable to type 'Answer</],
  ["a.action('x', (s) => void s.count++);", /read-only/],
  ["a.on('ping', (s, step, { m }) => step.ignore());", /'m' does not exist/],
  ["a.on('ping', (s, step) => step.reply('pong', {}));", /'n' is missing/],
  ["b.on('pong', (s, step) => step.ignore());", /"pong".* not assignable .*"ping"/],
  ["a.range('mode', 0, 1);", /"mode".* not assignable .*"count"/],
  ["m.never('c', [a, b], (x, y) => x.count > 0 && y === 'bsy');", /no overlap/],
  ["m.never('c', b, (x, y) => x === y);", /too few arguments/],
  ["m.channel(a, b, { only: ['pnig'] });", /"pnig".* not assignable/],
  ['m.channel(a, b.at(0), {});', /not assignable/],
  ["if (m.parameter('p', ['x', 'y']) === 'z') return;", /no overlap/],
];

const HEAD = `import { model } from 'fifocert/model';
export default model<{ ping: { n: number }; pong: { n: number }; stop: void }>('m', (m) => {
  const a = m.machine<{ count: number; mode: 'on' | 'off' }>('a', { count: 0, mode: 'on' });
  const b = m.family<'idle' | 'busy', 'ping'>('b', 2, () => 'idle');
  m.family('inferred', 2, (id) => ({ id, on: false })).action('x', (s, step) => step.set({ on: s.id > 0 }));`.split(
  '\n',
);

test('the models of the gallery and the manual compile without casts, and each mistake gets its error', () => {
  const pages = ['guide/tutorial', 'reference/models', 'guide/recipes'].map((name) =>
    readFileSync(`${ROOT}/docs/${name}.md`, 'utf8'),
  );
  const sources = [
    ...Object.keys(BUGS).map((name) => readFileSync(inGallery(name, 'protocol.ts'), 'utf8')),
    ...Array.from(pages.join().matchAll(/^```ts file=\S+\n([^]*?)^```$/gm), ([, body]) => body),
  ];
  expect(sources.filter((text) => / as (const|any|unknown|[A-Z]\w*)\b|@ts-/.test(text))).toEqual([]);
  const files = {
    ...Object.fromEntries(sources.map((text, at) => [`good${at}.ts`, text])),
    'bad.ts': [...HEAD, ...MISTAKES.map(([line]) => line), '});'].join('\n'),
  };
  const w = workspace(files);
  const program = ts.createProgram(Object.keys(files).map(w.path), {
    ...{ strict: true, noEmit: true, skipLibCheck: true, types: [], lib: ['lib.es2023.d.ts'] },
    ...{ target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.Preserve },
    paths: { 'fifocert/model': [`${ROOT}/generator/authoring/entry.ts`] },
  });
  const errors = ts
    .getPreEmitDiagnostics(program)
    .map(({ file, start, messageText }) => ({
      file: file?.fileName,
      row: file!.getLineAndCharacterOfPosition(start!).line - HEAD.length,
      text: ts.flattenDiagnosticMessageText(messageText, ' '),
    }));
  expect(errors.filter(({ file, row }) => file !== w.path('bad.ts') || row < 0)).toEqual([]);
  for (const [at, [line, expected]] of MISTAKES.entries())
    expect.soft(errors.flatMap(({ row, text }) => (row === at ? text : [])).join(), line).toMatch(expected);
});
