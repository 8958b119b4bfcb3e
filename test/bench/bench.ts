// npm run bench [-- DIR]: time, memory, certificate size and check time, for the gallery or for a corpus.
// With MCSCM and KMC naming their executables, the peers run too, each with the arguments in DIR/peers.tsv.
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  CHECKER,
  FIFOCERT,
  header,
  MACHINE,
  measure,
  peerAnswer,
  quantile,
  readTable,
  row,
  scratch,
  typical,
  verdictsOf,
} from './measure.ts';

const root = process.argv[2]
  ? resolve(process.env.INIT_CWD ?? '.', process.argv[2])
  : join(import.meta.dirname, '../../certificates');
const table = (name: string) => (existsSync(join(root, name)) ? readTable(join(root, name)) : undefined);
const inFolders = () =>
  readdirSync(root)
    .map((name) => `${name}/protocol.json`)
    .filter((file) => existsSync(join(root, file)));
const files = new Set(table('expected.tsv')?.map(({ file }) => file) ?? inFolders());
const settings = new Map(table('peers.tsv')?.map((setting) => [setting.file, setting]));
const PEER_LIMITS: Record<string, number> = { mcscm: 20, kmc: 6 };
const [protocol, certificate] = ['protocol.json', 'certificate.json'].map((name) => join(scratch, name));

function runPeer(file: string) {
  const setting = settings.get(file);
  const executable = setting && process.env[setting.peer.toUpperCase()];
  if (!setting || !executable) return undefined;
  const args = setting.arguments === '-' ? [] : setting.arguments.split(' ');
  const command =
    setting.peer === 'mcscm' ? ['-no-validation', ...args, join(root, file)] : [join(root, file), ...args];
  const run = measure([executable, ...command], PEER_LIMITS[setting.peer]);
  const { seconds } = run.seconds > 0.5 && run.seconds < 3 ? typical([executable, ...command]) : run;
  return { name: setting.peer, seconds, answer: peerAnswer(setting.peer, run.stdout) };
}

console.log(`${MACHINE}\n`);
header('model', 'prove s', 'MiB', 'certificate kB', 'check s', 'peer', 'peer s', 'ratio');
const results = [...files].map((file) => {
  // Node's own start is measured beside each model, since the machine's speed drifts.
  const bare = typical([process.execPath, '-e', '0']).seconds;
  const proved = typical([
    'sh',
    '-c',
    'rm -f "$0"; exec "$@"',
    certificate,
    ...FIFOCERT,
    'prove',
    join(root, file),
    '-o',
    certificate,
    '--json',
  ]);
  rmSync(protocol, { force: true });
  measure([...FIFOCERT, 'convert', join(root, file), '-o', protocol]);
  const checked = (proved.seconds > 1 ? typical : measure)([...CHECKER, protocol, certificate]).seconds;
  const decided =
    verdictsOf(proved.stdout).length > 0 && verdictsOf(proved.stdout).every(({ verdict }) => verdict !== 'unknown');
  const peer = runPeer(file);
  const ratio = peer && peer.answer !== 'no answer' ? peer.seconds / proved.seconds : undefined;
  const size = statSync(certificate).size / 1000;
  row(
    `${file}${decided ? '' : ' (unknown)'}`,
    proved.seconds,
    proved.megabytes,
    size,
    checked,
    peer ? `${peer.name}: ${peer.answer}` : '',
    peer?.seconds ?? '',
    ratio ?? '',
  );
  return {
    seconds: proved.seconds,
    bare,
    checked,
    decided,
    peer,
    ratio,
    small: statSync(join(root, file)).size <= 2000,
  };
});

const show = (value: number) => value.toFixed(2);
console.log(`\nfifocert decides ${results.filter(({ decided }) => decided).length} of ${results.length} models.`);
for (const name of new Set(results.flatMap(({ peer }) => peer?.name ?? []))) {
  const tried = results.filter(({ peer }) => peer?.name === name);
  const answered = tried.filter(({ ratio }) => ratio !== undefined);
  console.log(
    `${name} answers ${answered.length} of ${tried.length} in ${PEER_LIMITS[name]} s, and is faster on ${answered.filter(({ ratio }) => ratio! < 1).length}.`,
  );
}
const ratios = results.flatMap(({ peer, ratio }) => (ratio && peer!.seconds >= 1 ? [ratio] : []));
if (ratios.length > 0) {
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(
    `On the ${ratios.length} that a peer answers in 1 s or more: geometric mean ${show(mean)}, least ${show(Math.min(...ratios))}.`,
  );
}
const starts = results.filter(({ small }) => small).map(({ seconds, bare }) => seconds / bare);
if (starts.length > 0) {
  const within = starts.filter((ratio) => ratio <= 2).length;
  console.log(
    `Files up to 2 kB, against node -e 0 (${quantile(
      results.map(({ bare }) => bare),
      0.5,
    ).toFixed(3)} s): median ${show(quantile(starts, 0.5))}; ${within} of ${starts.length} are within 2.`,
  );
}
const shares = results
  .filter(({ seconds }) => seconds > 1)
  .map(({ seconds, checked }) => checked / (seconds - checked));
if (shares.length > 0) console.log(`Check time over the rest of prove, above 1 s: ${shares.map(show).join(', ')}.`);
