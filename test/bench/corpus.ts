// npm run corpus -- PATH [PATTERN] [SECONDS]: proves each model of a table of known answers, and confirms it with
// fifocert-check. PATH is the table, or a folder with an expected.tsv, and PATTERN picks files, such as '^(paper|kmc)/'.
// Models of that folder's expected.tsv that the table lacks are asked its claims too, and counted apart.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CHECKER, FIFOCERT, measure, quantile, readTable, scratch, verdictsOf } from './measure.ts';

const [path = '', pattern = '', timeout = '60'] = process.argv.slice(2);
const table = resolve(process.env.INIT_CWD ?? '.', path, path.endsWith('.tsv') ? '' : 'expected.tsv');
if (!existsSync(table)) {
  console.error('usage: npm run corpus -- PATH [PATTERN] [SECONDS], where PATH is a .tsv file or has an expected.tsv');
  process.exit(2);
}
const root = dirname(table);
const expected = readTable(table);
const listed = existsSync(join(root, 'expected.tsv')) ? readTable(join(root, 'expected.tsv')) : [];
const files = [...new Set([...expected, ...listed].map(({ file }) => file))].filter((file) =>
  RegExp(pattern).test(file),
);
const [protocol, certificate] = ['protocol.json', 'certificate.json'].map((name) => join(scratch, name));
const counts = { right: 0, wrong: 0, undecided: 0, 'longer than the shortest run': 0 };
const unlisted = { decided: 0, undecided: 0 };
const times = new Map<string, { file: string; seconds: number; megabytes: number }[]>();

/** A version 2 protocol is run with no flags, as its user would. */
function proveAndCheck(file: string, claims: string[]) {
  const model = join(root, file);
  for (const stale of [protocol, certificate]) rmSync(stale, { force: true });
  measure([...FIFOCERT, 'convert', model, '-o', protocol]);
  const own = existsSync(protocol) && JSON.parse(readFileSync(protocol, 'utf8')).version > 1;
  const flags = [...(own ? [] : claims.map((claim) => `--claim=${claim}`)), '--json'];
  const proved = measure([...FIFOCERT, 'prove', model, '-o', certificate, '--timeout', timeout, ...flags]);
  return { proved, checked: measure([...CHECKER, protocol, certificate, ...flags]) };
}

for (const file of files) {
  const rows = expected.filter((row) => row.file === file);
  const claims = [...new Set((rows.length > 0 ? rows : expected).map(({ claim }) => claim))];
  const { proved, checked } = proveAndCheck(file, claims);
  let decided = true;
  for (const claim of claims) {
    const [ours, confirmed] = [proved, checked].map(({ stdout }) =>
      verdictsOf(stdout).find(({ name }) => name === claim),
    );
    const row = rows.find((each) => each.claim === claim);
    const agreed = ours && ours.verdict === confirmed?.verdict && proved.status === checked.status;
    const right = agreed && ours.verdict === (row?.verdict ?? ours.verdict);
    const kind = ours?.verdict === 'unknown' ? 'undecided' : right ? 'right' : 'wrong';
    if (row || kind === 'wrong') counts[kind]++;
    if (ours?.trace && ours.trace.length > Number(row?.shortest)) counts['longer than the shortest run']++;
    if (kind === 'right') continue;
    decided = false;
    const said = `prove says ${ours?.verdict ?? proved.stderr}, the checker ${confirmed?.verdict}`;
    console.log(`${kind}: ${file} ${claim}: expected ${row?.verdict ?? 'either'}, ${said}`);
  }
  if (rows.length === 0) unlisted[decided ? 'decided' : 'undecided']++;
  const group = rows.length === 0 ? 'without known answers' : file.includes('/') ? file.split('/')[0] : '.';
  times.set(group, [...(times.get(group) ?? []), { file, ...proved }]);
}

const summary = (counted: Record<string, number>) =>
  Object.entries(counted)
    .map(([kind, count]) => `${count} ${kind}`)
    .join(', ');
console.log(`claims: ${summary(counts)}`);
if (unlisted.decided + unlisted.undecided > 0) console.log(`models without known answers: ${summary(unlisted)}`);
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
