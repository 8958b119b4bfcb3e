// An expansion and its certificate change together or not at all.
import { execFile } from 'node:child_process';
import { lstatSync, readdirSync, symlinkSync, utimesSync } from 'node:fs';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { MAIN, workspace } from '../support/cli.ts';
import { afterReport, KILL, withMishap } from '../support/mishaps.ts';

const MODEL = `import { model } from 'fifocert/model';
export default model<{ tick: void }>('Counter', (m) => {
  const source = m.family('source', m.parameter('n', 1), 'new');
  const counter = m.machine('counter', 'idle');
  source.action('tick', (s, step) => s === 'new' && step.become('done').send(counter, 'tick'));
  counter.on('tick', (s, step) => step.become('idle'));
  source.final();
  counter.final();
});
`;

type Workspace = ReturnType<typeof workspace>;
const pairIn = (w: Workspace) => ['m.json', 'm.cert.json'].map((name) => w.exists(name) && w.read(name));

/** A workspace with the pair for n=1, and the texts of that pair and of the one for n=2. */
function prepared() {
  const w = workspace({ 'm.ts': MODEL });
  w.fifocert('prove', 'm.ts', '--set', 'n=2');
  const fresh = pairIn(w);
  w.fifocert('prove', 'm.ts', '--set', 'n=1');
  return { w, old: pairIn(w), fresh };
}

/** Leaves a search no time for a checkpoint, so that a run saves once. */
const STILL_CLOCK = 'const now = Date.now(); Date.now = () => now;';

describe.skipIf(process.platform === 'win32')('a kill', () => {
  const atSearch = afterReport(
    "report.type === 'standing' && (globalThis.left = (globalThis.left ?? 0) + 1) === 2",
    KILL,
  );

  test('during the search leaves the old pair', () => {
    const { w, old } = prepared();
    const { status, stdout } = withMishap(w, atSearch, 'prove m.ts --set n=2');
    expect([status, stdout, pairIn(w)]).toEqual([3, expect.stringContaining('expansion not written'), old]);
  });

  test('during a first search leaves a pair that decides nothing', () => {
    const w = workspace({ 'm.ts': MODEL });
    expect([withMishap(w, atSearch, 'prove m.ts').status, w.fifocert('check', 'm.ts').status]).toEqual([3, 3]);
  });

  test('at any rename leaves one pair or the other, and the next run tidies up', () => {
    const { w, old, fresh } = prepared();
    const seen = new Set<string>();
    for (let count = 1, status: number | null = 3; status !== 0; count++) {
      const atRename = `${STILL_CLOCK} const fs = require('node:fs'); const { renameSync } = fs; let count = 0;
        fs.renameSync = (from, to) => { if (++count === ${count}) ${KILL} renameSync(from, to); };`;
      ({ status } = withMishap(w, atRename, 'prove m.ts --set n=2'));
      expect([old, fresh]).toContainEqual(pairIn(w));
      if (status !== 0) seen.add(pairIn(w)[0] === old[0] ? 'old' : 'new');
      w.write('m.ts', `${MODEL}// An edit makes the next run write.`);
      expect(w.fifocert('prove', 'm.ts', '--set', 'n=1').status).toBe(0);
      expect(readdirSync(w.folder).sort()).toEqual(['.mishap.cjs', 'm.cert.json', 'm.json', 'm.ts']);
      expect(['m.json', 'm.cert.json'].map((name) => lstatSync(w.path(name)).isFile())).toEqual([true, true]);
      w.write('m.ts', MODEL);
      w.write('m.json', old[0] as string);
      w.write('m.cert.json', old[1] as string);
    }
    expect([...seen]).toEqual(['old', 'new']);
  });
});

test('a lock that another machine left long ago is taken at once, whatever lies beside it', () => {
  const { w, fresh } = prepared();
  w.write('.m.json.lock/77-abc@elsewhere/list', '');
  w.write('.m.json.lock/.DS_Store', '');
  utimesSync(w.path('.m.json.lock/77-abc@elsewhere'), 0, 0);
  // While the clock stands still, no wait would end.
  expect([withMishap(w, STILL_CLOCK, 'prove m.ts --set n=2').status, pairIn(w)]).toEqual([0, fresh]);
});

test.each(['m.ts --set n=1', 'm.json'])(
  'prove %s, if it finds nothing new, keeps what another run has saved',
  (line) => {
    const { w } = prepared();
    const meanwhile = "require('node:fs').writeFileSync('m.cert.json', 'of another run'); Date.now = () => 2 ** 50;";
    const atSearch = "report.type === 'standing' && (globalThis.left = (globalThis.left ?? 0) + 1) === 2";
    expect(withMishap(w, afterReport(atSearch, meanwhile), `prove ${line}`).stdout).toContain('certificate kept');
    expect(w.read('m.cert.json')).toBe('of another run');
  },
);

test('a file system without links gets the pair too', () => {
  const { w, fresh } = prepared();
  const noLinks = "require('node:fs').symlinkSync = () => { throw new Error('EPERM: not permitted'); };";
  expect([withMishap(w, noLinks, 'prove m.ts --set n=2').status, pairIn(w)]).toEqual([0, fresh]);
});

test.skipIf(process.platform === 'win32')('a certificate that is a link stays one', () => {
  const { w, old, fresh } = prepared();
  w.write('store/real', old[1] as string);
  w.write('five.json', old[0] as string);
  symlinkSync('store/real', w.path('five.cert.json'));
  w.fifocert('prove', 'm.ts', '--set', 'n=2', '-o', 'five.cert.json');
  expect([w.read('five.json'), w.read('store/real')]).toEqual(fresh);
  expect(lstatSync(w.path('five.cert.json')).isSymbolicLink()).toBe(true);
});

test('a search that decides nothing does not keep the certificate of another expansion', () => {
  const { w } = prepared();
  const late = afterReport("report.type === 'standing'", 'Date.now = () => 2 ** 50;');
  expect(withMishap(w, late, 'prove m.ts --set n=2 --claim progress').status).toBe(3);
  expect(w.fifocert('check', 'm.ts').stdout).not.toContain('rejected');
});

test('certify leaves the pair alone when its table has a gap', () => {
  const { w, old } = prepared();
  w.write('gap.table', 'new new idle: {}');
  expect(w.fifocert('certify', 'm.ts', 'gap.table', '--set', 'n=2').status).not.toBe(0);
  expect(pairIn(w)).toEqual(old);
});

test('an expansion that is replaced for a certificate of another name gets a warning', () => {
  const { w } = prepared();
  expect(w.fifocert('prove', 'm.ts', '--set', 'n=2', '-o', '-').stderr).toContain('m.cert.json is for the protocol');
});

test.each([
  ['the same values', 'n=2'],
  ['different values', 'n=3'],
])('two first runs at once with %s both succeed', async (_, other) => {
  // Each waits until the other has expanded the model, so both have looked at the folder before either writes.
  const meet = `const fs = require('node:fs'); fs.writeFileSync('here/' + process.pid, '');
    while (fs.readdirSync('here').length < 3);`;
  const script = `if (process.send) { ${afterReport("report.type === 'standing'", meet)} }`;
  const w = workspace({ 'm.ts': MODEL, 'here/empty': '', 'meet.cjs': script });
  const run = (value: string) =>
    promisify(execFile)(process.execPath, ['-r', './meet.cjs', MAIN, 'prove', 'm.ts', '--set', value], {
      cwd: w.folder,
    });
  await Promise.all([run('n=2'), run(other)]);
  expect(w.checker('m.json', 'm.cert.json').status).toBe(0);
});
