// Packs the project, installs the package, and runs its commands on several versions of Node, which come from npm.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { header, row, scratch } from './measure.ts';

const SUPPORTED = ['20.19.0', '22.12.0', '22', '24'];
const REFUSED = ['18', '21.7', '22.11'];

const root = join(import.meta.dirname, '../..');
const npm = (cwd: string, ...args: string[]) => execFileSync('npm', [...args, '--silent'], { cwd, encoding: 'utf8' });

const archive = npm(root, 'pack', '--pack-destination', scratch).trim().split('\n').at(-1)!;
writeFileSync(join(scratch, 'package.json'), '{}');
npm(scratch, 'install', `./${archive}`);
cpSync(join(root, 'certificates/access/protocol.json'), join(scratch, 'p.json'));
cpSync(join(root, 'test/fixtures/hard.json'), join(scratch, 'hard.json'));
writeFileSync(
  join(scratch, 'library.mjs'),
  "import { load, prove } from 'fifocert'; console.log((await prove(await load('p.json'))).claims[0].verdict);",
);

const [fifocert, checker] = ['fifocert', 'fifocert-check'].map((name) => `node_modules/.bin/${name}`);
type Trial = [args: string[], exit: number, output: RegExp];
const WORKS: Trial[] = [
  [[fifocert, '--help'], 0, /Exit codes/],
  [[fifocert, 'prove', 'p.json'], 0, /^proved/],
  [[fifocert, 'prove', 'p.json', 'hard.json', '--jobs', '2', '--timeout', '2'], 3, /time ran out/],
  [[fifocert, 'prove', 'hard.json', '--timeout', '4'], 3, /time ran out/],
  [[fifocert, 'check', 'p.json', '--github'], 0, /^proved/],
  [[fifocert, 'analyze', 'p.json'], 0, /Deadlock-free: yes/],
  [[fifocert, 'report', 'p.json'], 0, /report written/],
  [[checker, '--version'], 0, /^\d+\.\d+/],
  [[checker, 'p.json', 'p.cert.json'], 0, /^proved/],
  [['library.mjs'], 0, /^proved\n$/],
];
const REFUSES: Trial[] = [
  [fifocert, '--help'],
  [fifocert, 'prove', 'p.json'],
  [checker, 'p.json', 'p.cert.json'],
].map((args) => [args, 2, /^error: Node [\d.]+: fifocert needs Node .*\n$/]);

header('Node', 'expected', 'result');
for (const version of [...SUPPORTED, ...REFUSED]) {
  const folder = join(scratch, `node-${version}`);
  npm(scratch, 'install', '--prefix', folder, `node@${version}`);
  const node = join(folder, 'node_modules/.bin/node');
  const supported = SUPPORTED.includes(version);
  const faults = (supported ? WORKS : REFUSES).flatMap(([args, exit, output]) => {
    const { status, stdout, stderr } = spawnSync(node, args, { cwd: scratch, encoding: 'utf8' });
    const right =
      status === exit && output.test(stdout + stderr) && !(supported && /warning: (?!\w+\.json)/i.test(stderr));
    return right ? [] : [`${args.join(' ')}: exit ${status}, ${JSON.stringify(stderr.slice(0, 200))}`];
  });
  row(
    execFileSync(node, ['--version'], { encoding: 'utf8' }).trim(),
    supported ? 'works' : 'is refused',
    faults.join('; ') || 'right',
  );
  if (faults.length > 0) process.exitCode = 1;
}
