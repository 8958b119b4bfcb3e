import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { expandFile, prove } from '../../generator/index.ts';
import { describeClaim } from '../../generator/render/verdicts.ts';
import { inGallery, readJson, workspace } from '../support/cli.ts';
import { BUGS } from '../support/models.ts';

/** `extra` is line 5. */
const counter = (extra = '') => `import { model } from 'fifocert/model';
export default model<{ tick: void }>('Counter', (m) => {
  const source = m.family('source', m.parameter('sources', 1), 'new');
  const counter = m.machine('counter', { n: 0 });
  ${extra}
  source.action('tick', (s, step) => s === 'new' && step.become('done').send(counter, 'tick'));
  counter.on('tick', ({ n }, step) => step.set({ n: n + 1 }));
  counter.range('n', 0, 2);
  source.final();
  counter.final();
});
`;

test('prove writes two files that are enough for the checker, and check tells when they are stale', () => {
  const w = workspace({ 'c.ts': counter() });
  expect(w.fifocert('prove', 'c.ts', '--set', 'sources=2').stdout).toContain('expansion written: c.json (sources=2)\n');
  expect(w.checker('c.json', 'c.cert.json').status).toBe(0);

  w.write('c.ts', `// Lines move, and the protocol stays.\n${counter()}`);
  expect(w.fifocert('check', 'c.ts')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('current: c.json (sources=2)'),
  });
  expect(w.fifocert('report', 'c.ts').status).toBe(0);
  expect(w.read('c.html')).toContain('<summary>source0, source1</summary>');
  expect(w.read('c.html')).toContain('fifocert-check c.json c.cert.json');

  w.write('c.ts', counter('m.canFinish();'));
  expect(w.fifocert('check', '.', '--run-models')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('c.json is stale'),
  });
  expect(w.fifocert('prove', '.', '--run-models', '--update').stdout).toContain('written: c.json (sources=2)');
});

test('a claim is not taken without the ranges, whose runs are annotated at their lines', () => {
  const w = workspace({ 'c.ts': counter() });
  const { status, stdout } = w.fifocert(
    'prove',
    'c.ts',
    '--set',
    'sources=3',
    '--claim',
    'deadlock-free',
    '--github',
    '-o',
    'three.cert.json',
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^::error file=c.ts,line=8,title=counter.n-in-range is refuted::.*on tick from source\d \(c.ts:7\): n 0 -> 1/m,
  );
  expect(w.checker('three.json', 'three.cert.json', '--claim', 'counter.n-in-range').status).toBe(1);
});

test('a message that waits beside one that does not is no fault, whichever way the claim is asked for', () => {
  const mixed = `source.action('other', (s, step) => s === 'new' && step.become('done').send(counter, 'hold'));
    counter.on('hold', (s, step) => step.wait());`;
  const { status, stdout, stderr } = workspace({ 'c.ts': counter(mixed) }).fifocert(
    'prove',
    'c.ts',
    '--claim',
    'no-unexpected-message',
  );
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^proved +no-unhandled-message/)]);
  expect(stderr).toContain('note: no-unhandled-message stands in for no-unexpected-message');
  expect(stderr).not.toMatch(/not examined.*no-unexpected-message/);
});

test('a model runs only if it is named or a flag allows it', () => {
  const telltale = `import { writeFileSync } from 'node:fs';\nwriteFileSync('ran', '');\n`;
  const w = workspace({ 'd/c.ts': telltale + counter(), 'd/c.ts.cert.json': '{}', 'd/script.ts': telltale });
  expect(w.fifocert('prove', 'd').stderr).toContain('--run-models');
  w.write('d/script.ts.cert.json', '{}');
  expect(w.fifocert('check', 'd').status).toBe(2);
  expect(w.checker('d/c.ts', 'd/c.ts.cert.json').status).toBe(2);
  expect(w.fifocert('prove', 'd/script.ts').stderr).toContain('not a model');
  expect(w.exists('ran')).toBe(false);
  expect(w.fifocert('prove', 'd', '--run-models').stdout).toContain('expansion written: d/c.json');
  expect(w.exists('ran')).toBe(true);
});

test('an expansion replaces no file that was written or edited by hand', () => {
  const w = workspace({ 'c.ts': counter(), 'c.json': { name: 'settings' } });
  expect(w.fifocert('prove', 'c.ts')).toMatchObject({ status: 2, stderr: expect.stringContaining('by hand') });
  expect(w.fifocert('prove', 'c.ts', '--force').status).toBe(0);
  const edited = w.read('c.json').replace('"final": ["new", ', '"final": [');
  w.write('c.json', edited);
  expect(w.fifocert('prove', 'c.ts').status).toBe(2);
  expect(w.read('c.json')).toBe(edited);
});

test.each([
  [
    "counter.action('spin', () => { for (;;); });",
    /^c.ts:5: this function was running when time ran out.*\(counter, spin, in state n=0\)$/,
  ],
  ['process.exit(0);', /^c.ts:5: a model must not call process.exit$/],
  ["try { process.stdout.write('proved'); } catch {}", /^c.ts:5: a model must not print/],
  ["throw new RangeError('no');", /^c.ts:5: the model throws RangeError: no$/],
  ['const = 1;', /^c.ts:5:\d+: syntax error: Unexpected token/],
  ["require('./absent');", /^c.ts:5: .*Cannot find module '.\/absent'/],
])('the line %s is an error', async (line, expected) => {
  const w = workspace({ 'c.ts': counter(line) });
  const error = await expandFile(w.path('c.ts'), { timeout: line.includes('spin') ? 4 : 60 }).catch((thrown) => thrown);
  expect(error.message.replace(`${w.folder}/`, '')).toMatch(expected);
});

test('an expansion that is only long is not said to loop', async () => {
  const line = "m.never('wide', Array(9).fill(m.family('f', 9, (id) => id)), () => false);";
  const w = workspace({ 'c.ts': counter(line) });
  await expect(expandFile(w.path('c.ts'), { timeout: 4 })).rejects.toThrow(/c.ts:5: time ran out .* being expanded/);
});

describe.each(Object.entries(BUGS))('the gallery model %s', (name, [right, wrong, claim]) => {
  const text = readFileSync(inGallery(name, 'protocol.ts'), 'utf8');

  test('fits in 120 lines, and gives the expansion beside it', async () => {
    expect(text.split('\n').length).toBeLessThanOrEqual(120);
    const { document, authored } = await expandFile(inGallery(name, 'protocol.ts'));
    expect(document).toEqual(readJson(inGallery(name)));
    expect(authored!.warnings).toEqual([]);
  });

  test('has a one-line bug whose run is told by handlers and fields', async () => {
    expect(readFileSync(inGallery('README.md', ''), 'utf8')).toContain(`\`${wrong}\``);
    const w = workspace({ 'bug.ts': text.replace(right, wrong) });
    const model = await expandFile(w.path('bug.ts'));
    const [result] = (await prove(model, { claims: [claim], threads: false })).claims;
    expect(result.verdict).toBe('refuted');
    expect(describeClaim(model.protocol, result, model.authored).join('\n')).toMatch(
      / on \S+ from \w+ \(bug.ts:\d+\)[^]* -> /,
    );
  });
});
