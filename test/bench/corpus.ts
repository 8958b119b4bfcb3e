// npm run corpus -- DIR [PATTERN] [SECONDS]: proves each model of DIR/expected.tsv, and confirms it with fifocert-check.
import { existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CHECKER, FIFOCERT, measure, quantile, readTable, scratch, verdictsOf } from './measure.ts';

const [folder = '', pattern = '', timeout = '60'] = process.argv.slice(2);
const root = resolve(process.env.INIT_CWD ?? '.', folder);
if (!existsSync(join(root, 'expected.tsv'))) {
  console.error('usage: npm run corpus -- DIR [PATTERN] [SECONDS], where DIR has an expected.tsv');
  process.exit(2);
}
const expected = readTable(join(root, 'expected.tsv')).filter(({ file }) => new RegExp(pattern).test(file));
const [protocol, certificate] = ['protocol.json', 'certificate.json'].map((name) => join(scratch, name));
const counts = { right: 0, wrong: 0, undecided: 0, 'longer than the shortest run': 0 };
const times = new Map<string, { file: string; seconds: number; megabytes: number }[]>();

for (const file of new Set(expected.map((claim) => claim.file))) {
  const claims = expected.filter((claim) => claim.file === file);
  const flags = [...claims.map(({ claim }) => `--claim=${claim}`), '--json'];
  for (const stale of [protocol, certificate]) rmSync(stale, { force: true });
  const proved = measure([...FIFOCERT, 'prove', join(root, file), '-o', certificate, '--timeout', timeout, ...flags]);
  measure([...FIFOCERT, 'convert', join(root, file), '-o', protocol]);
  const checked = measure([...CHECKER, protocol, certificate, ...flags]);

  for (const { claim, verdict, shortest } of claims) {
    const [ours, confirmed] = [proved, checked].map(({ stdout }) =>
      verdictsOf(stdout).find(({ name }) => name === claim),
    );
    const kind =
      ours?.verdict === 'unknown'
        ? 'undecided'
        : ours?.verdict === verdict && confirmed?.verdict === verdict
          ? 'right'
          : 'wrong';
    counts[kind]++;
    if (kind !== 'right')
      console.log(
        `${kind}: ${file} ${claim}: expected ${verdict}, prove says ${ours?.verdict ?? proved.stderr}, the checker ${confirmed?.verdict}`,
      );
    if (ours?.trace && ours.trace.length > Number(shortest)) counts['longer than the shortest run']++;
  }
  const group = file.includes('/') ? file.split('/')[0] : '.';
  times.set(group, [...(times.get(group) ?? []), { file, ...proved }]);
}

console.log(
  `claims: ${Object.entries(counts)
    .map(([kind, count]) => `${count} ${kind}`)
    .join(', ')}`,
);
for (const [group, runs] of times) {
  const median = quantile(
    runs.map(({ seconds }) => seconds),
    0.5,
  ).toFixed(2);
  const memory = Math.max(...runs.map(({ megabytes }) => megabytes)).toFixed(0);
  console.log(`${group}: ${runs.length} models, median ${median} s, at most ${memory} MiB; the slowest:`);
  for (const { file, seconds } of runs.sort((a, b) => b.seconds - a.seconds).slice(0, 3))
    console.log(`  ${seconds.toFixed(2)} s  ${file}`);
}
process.exitCode = counts.wrong > 0 ? 1 : counts.undecided > 0 ? 3 : 0;
