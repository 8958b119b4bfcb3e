// What keeps a passing run from being taken for more than it is, and what a failing one tells its reader to do.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { protocol } from '../support/build.ts';
import { ROOT, workspace } from '../support/cli.ts';

const counter = (isBad: string) => `import { model } from 'fifocert/model';
export default model<{ tick: void }>('Counter', (m) => {
  const source = m.machine('source', 'new');
  const counter = m.machine('counter', { ticked: false });
  source.action('tick', (s, step) => s === 'new' && step.become('done').send(counter, 'tick'));
  counter.on('tick', (_, step) => step.set({ ticked: true }));
  source.final();
  counter.final();
  m.never('bad', counter, (c) => ${isBad});
  m.canFinish();
});
`;
const machines = { A: ['s c!a t'], B: ['u c?a v'] };
const good = protocol(machines);

test('--strict fails a claim that holds whatever happens, in every form of output', () => {
  const w = workspace({ 'd/c.ts': counter('c.tickd > 0') });
  expect(w.fifocert('prove', 'd/c.ts', '--strict')).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('certificate written'),
  });
  expect(w.fifocert('check', 'd').status).toBe(0);
  const { status, stdout, stderr } = w.fifocert('check', 'd', '--strict', '--github', '--json', '--junit', 'out.xml');
  const error = 'd/c.json: 1 warning, and --strict allows none';
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject({ files: [{ error, exit: 2 }], summary: { errors: 1 } });
  expect(stderr).toContain(`::error file=d/c.json,title=fifocert::${error}`);
  expect(w.read('out.xml')).toContain(`<error message="${error}"/>`);
});

test('--strict counts warnings about a folder, and changes no exit code but 0', () => {
  const w = workspace({ 'good.json': good });
  expect(w.fifocert('prove', '.', '--strict').status).toBe(0);
  w.write('lost.cert.json', '{}');
  expect(w.fifocert('check', '.', '--strict', '--github')).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/^::error file=lost.cert.json,.*no protocol is named/m),
  });
  w.write('warned.json', protocol({ ...machines, B: ['u c?a v', 'u c?b v'] }));
  w.write('stuck.json', protocol({ A: ['s d?b t', 't c!a s'], B: ['u c?a v', 'v d!b u'] }));
  expect(w.fifocert('prove', '.', '--strict')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('error: warned.json: 1 warning'),
  });
});

test("the protocol's own claims are named wherever --claim leaves them out", () => {
  const claims = ['can-finish', { name: 'in-order', never: [{ states: { A: 's', B: 'v' } }] }];
  const w = workspace({ 'p.json': { ...good, version: 2, claims } });
  const left = "can-finish, in-order (the protocol's own, which --claim leaves out)\n";
  const proved = w.fifocert('prove', 'p.json', '--claim', 'progress', '--all', '--json', '--junit', 'out.xml');
  expect(proved.stderr).toBe(`note: not examined: ${left}`);
  expect(JSON.parse(proved.stdout)).toMatchObject({ notExamined: [], ownNotExamined: ['can-finish', 'in-order'] });
  expect(w.read('out.xml')).toContain('not examined: can-finish, in-order');
  expect(w.fifocert('check', '.', '--claim', 'progress').stderr).toContain(`note: not examined in p.json: ${left}`);
  expect(w.fifocert('report', 'p.json', '--claim', 'progress').stderr).toContain(left);
  expect(w.read('p.html')).toContain('own claims, can-finish and in-order.');
  expect(w.fifocert('check', 'p.json').stderr).toBe('');
});

test('a run of an expansion says how to see it in the terms of its model', () => {
  const w = workspace({ 'd/c.ts': counter('c.ticked') });
  const hint =
    "note: runs are in the expansion's states; for handlers and source lines, add --run-models or name d/c.ts";
  expect(w.fifocert('prove', 'd/c.ts').stderr).not.toContain(hint);
  const { stdout, stderr } = w.fifocert('check', 'd', '--github');
  expect([stderr, stdout]).toEqual([`${hint}\n`, expect.stringContaining(`%0A${hint}\n`)]);
  expect(w.fifocert('check', 'd', '--github', '--run-models')).toMatchObject({
    stdout: expect.stringContaining('::error file=d/c.ts,line='),
    stderr: '',
  });
});

test('the first repair in the page on CI mends an edited model and an edited protocol', () => {
  const [repair] = /fifocert prove [^`]*/.exec(readFileSync(`${ROOT}/docs/guide/ci.md`, 'utf8'))!;
  const w = workspace({ 'protocols/c.ts': counter('c.ticked'), 'protocols/p.json': good });
  w.fifocert('prove', 'protocols', '--run-models');
  w.write('protocols/c.ts', counter('c.ticked').replace('m.never', 'm.reachable'));
  w.write('protocols/p.json', protocol({ A: ['s c!b t'], B: ['u c?b v'] }));
  expect(w.fifocert('check', 'protocols').status).toBe(2);
  expect(w.shell(repair).status).toBe(0);
  expect(w.fifocert('check', 'protocols', '--strict').status).toBe(0);
});
