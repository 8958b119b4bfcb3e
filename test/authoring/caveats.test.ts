// What keeps a "proved" of a model from being taken for more than it is.
import { expect, test } from 'vitest';
import { expandFile, prove } from '../../generator/index.ts';
import { workspace } from '../support/cli.ts';
import { expanded } from '../support/models.ts';

/** `extra` is line 6. */
const sender = (extra = '', imports = '') => `import { model } from 'fifocert/model';${imports}
export default model<{ item: void }>('Sender', (m) => {
  const source = m.machine('source', { left: m.parameter('items', 2) });
  const sink = m.machine('sink', {});
  source.action('send', (s, step) => s.left > 0 && step.assert('has-one', true).set({ left: s.left - 1 }).send(sink, 'item'));
  ${extra}
  sink.on('item', (_, step) => step.ignore());
  source.final((s) => s.left === 0);
  sink.final();
});
`;

test('a folder run fails once a model or a file that it imports has changed, and runs neither', () => {
  const telltale = `import { writeFileSync } from 'node:fs';\nwriteFileSync('ran', '');\n`;
  const text = sender('', "import './lib/a.js';");
  const w = workspace({ 'd/s.ts': text, 'd/lib/a.ts': "export * from '../b';\n", 'd/b.ts': 'export const b = 1;\n' });
  expect(w.fifocert('prove', 'd/s.ts').status).toBe(0);
  w.write('d/s.ts', `\uFEFF${text.replaceAll('\n', '\r\n')}`);
  expect(w.fifocert('check', 'd')).toMatchObject({ status: 0, stderr: '' });

  w.write('d/b.ts', telltale);
  const { status, stdout } = w.fifocert('check', 'd', '--github');
  expect([status, stdout]).toEqual([2, expect.stringMatching(/^::error file=d\/b.ts,.*d\/s.json is stale/m)]);
  expect(stdout).not.toMatch(/^proved/m);
  w.write('d/s.ts', telltale + text);
  for (const command of [
    ['prove', '--update', 'd'],
    ['report', 'd/s.json'],
  ])
    expect(w.fifocert(...command)).toMatchObject({ status: 2, stderr: expect.stringContaining('d/s.ts: has changed') });
  expect(w.exists('ran')).toBe(false);

  const repair = /run fifocert (.*), and commit/.exec(stdout)![1];
  expect(w.fifocert(...repair.split(' ')).stdout).toContain('certificate kept');
  expect(w.fifocert('check', 'd').status).toBe(0);
  w.write('d/new.ts', sender());
  expect(w.fifocert('check', 'd')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('d/new.ts: this model has no expansion'),
  });
});

test('values other than the defaults are warned of, and so is replacing them', () => {
  const w = workspace({ 's.ts': sender() });
  expect(w.fifocert('prove', 's.ts').stderr).not.toContain('warning');
  expect(w.fifocert('check', 's.ts', '--set', 'items=1').stderr).toContain('s.json has items=2, not items=1');
  expect(w.fifocert('prove', 's.ts', '--set', 'items=1').stderr).toContain('s.json had items=2, and now has items=1');
  const warning = "title=fifocert::the verdicts are for items=1, not for the model's own items=2";
  expect(w.fifocert('check', '.', '--github').stdout).toContain(`::warning file=s.json,${warning}`);
  expect(w.fifocert('check', '.', '--github', '--run-models').stdout).toContain(
    `::warning file=s.ts,line=3,${warning}`,
  );
});

test('an assertion that no step runs is warned of, and the others come with any claim', () => {
  const dead = "sink.action('never', (_, step) => false && step.assert('dead', false)); // step.assert('gone', true)";
  const w = workspace({ 's.ts': sender(dead) });
  const { stdout, stderr } = w.fifocert('prove', 's.ts', '--claim', 'never-stuck');
  expect(stdout).toMatch(/^proved +has-one/m);
  expect(stderr.match(/no step runs.*/g)).toEqual([expect.stringMatching(/assertion dead,.*\(line 6\)$/)]);
  expect(w.fifocert('check', 's.json', '--claim', 'dead').stderr).toContain('no step runs the assertion dead');
});

test('a claim about no state says so beside every verdict, and the page shows faults and their source first', () => {
  const claims = `m.never('typo', source, (s) => s.left > 9);
  m.reachable('ends', source, (s) => s.left === 0);
  m.always(
    'wrong', source, (s) => s.left !== 1); `;
  const w = workspace({ 's.ts': sender(claims) });
  w.fifocert('prove', 's.ts');
  const sentence = 'No machine has the states that this claim looks for, so it holds whatever happens.';
  expect(JSON.parse(w.read('s.json')).claims[0].description).toContain(sentence);
  const { stdout } = w.fifocert('check', '.', '--github', '--junit', 'junit.xml');
  expect(stdout).toMatch(new RegExp(`^proved +typo.*\n +warning: ${sentence}`, 'm'));
  expect(stdout).toMatch(/^::warning .*claim typo looks for/m);
  expect(w.read('junit.xml')).toMatch(/<system-out>warning: .*claim typo looks for/);

  w.fifocert('report', 's.ts');
  const page = w.read('s.html');
  expect(page).toMatch(
    new RegExp(`>typo</th>.*<b>Warning:</b> ${sentence}.*<pre class="source">m.never.*9\\);\n</pre>`),
  );
  expect(page).toMatch(/<pre class="source">m.always\(\n {2}\S+wrong.*\n<\/pre>/);
  expect(page).toMatch(/<h3>wrong<\/h3>[^]*<h3>ends<\/h3><details>/);
});

test('a model with work to finish is told that progress does not claim it', () => {
  const w = workspace({ 'a.ts': sender(), 'b.ts': sender('m.canFinish();') });
  expect(w.fifocert('prove', 'a.ts').stderr).toMatch(/^note: progress counts any message.*canFinish/);
  expect(w.fifocert('prove', 'b.ts').stderr).toBe('');
});

test('an expansion does not depend on line endings or on its folder', async () => {
  const w = workspace({ 'a/s.ts': sender(), 'b/s.ts': sender().replaceAll('\n', '\r\n') });
  expect((await expandFile(w.path('a/s.ts'))).document).toEqual((await expandFile(w.path('b/s.ts'))).document);
});

test('the error for a list that grows shows its start, and the other fields', () => {
  const growing = () =>
    expanded((m) => {
      const a = m.machine('a', { list: [] as number[], after: true });
      a.action('add', (s, step) => step.set({ list: [...s.list, 0] }));
    });
  expect(growing).toThrow('in state list=[0,0,0,0,...] after=true)');
});

test('the library takes the assertions with any claim, as the command does', async () => {
  const w = workspace({ 'sender.ts': sender() });
  const { claims } = await prove(await expandFile(w.path('sender.ts')), { claims: ['deadlock-free'] });
  expect(claims.map(({ name }) => name)).toEqual(['deadlock-free', 'has-one']);
});
