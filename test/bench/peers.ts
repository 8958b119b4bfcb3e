// npm run bench [-- DIR [PATTERN] [--timeout SECONDS]]: the gallery, or the models of a corpus that match PATTERN.
// With MCSCM and KMC naming their executables, the peers run too, each with the arguments in DIR/peers.tsv.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { load } from '../../generator/formats/model.ts';
import {
  asTyped,
  COMPARABLE_SECONDS,
  confirm,
  describeRatios,
  header,
  listed,
  MACHINE,
  measure,
  peerAnswer,
  proveAfresh,
  quantile,
  readTable,
  repeated,
  row,
  scratch,
  verdictsOf,
} from './measure.ts';

type Setting = Record<string, string>;
type Result = Awaited<ReturnType<typeof benchModel>>;

const PEER_LIMITS: Record<string, number> = { mcscm: 20, kmc: 6 };
/** KMC's question is the last two, and its `safe` implies all five. */
const BESIDE_KMC = ['deadlock-free', 'never-stuck', 'no-unspecified-reception', 'progress', 'eventual-reception'];
const [protocol, certificate] = ['protocol.json', 'certificate.json'].map((name) => join(scratch, name));

async function runPeer(model: string, { peer: name, arguments: given }: Setting) {
  const executable = process.env[name.toUpperCase()];
  if (!executable) return undefined;
  const args = given === '-' ? [] : given.split(' ');
  const command = name === 'mcscm' ? ['-no-validation', ...args, model] : [model, ...args];
  const run = () => measure([executable, ...command], PEER_LIMITS[name]);
  const first = run();
  const answer = peerAnswer(name, first.stdout);
  const mayCount = answer !== 'no answer' && first.seconds > COMPARABLE_SECONDS / 2;
  const { seconds } = mayCount ? await repeated(first, run) : first;
  return { name, answer, seconds, counts: answer !== 'no answer' && seconds >= COMPARABLE_SECONDS };
}

async function benchModel(root: string, file: string, setting: Setting | undefined, timeout: string) {
  const model = join(root, file);
  const peer = setting && (await runPeer(model, setting));
  const claims = setting?.peer === 'kmc' ? BESIDE_KMC.map((claim) => `--claim=${claim}`) : [];
  const prove = () => proveAfresh(model, certificate, [...claims, '--timeout', timeout]);
  const proved = peer?.counts ? await repeated(await prove(), prove) : await prove();
  if (existsSync(certificate)) writeFileSync(protocol, JSON.stringify((await load(model)).document));
  const checked = confirm(proved, protocol, certificate, claims);

  const verdicts = verdictsOf(proved.stdout).map(({ verdict }) => verdict);
  const decided = verdicts.length > 0 && !verdicts.includes('unknown');
  const ratio = decided && peer && peer.answer !== 'no answer' ? peer.seconds / proved.seconds : NaN;
  const name = `${file}${decided ? '' : ' (unknown)'}`;
  const theirs = peer ? [`${peer.name}: ${peer.answer}`, peer.seconds] : ['', ''];
  row(name, proved.seconds, proved.megabytes, checked.kilobytes, checked.seconds, ...theirs, ratio);
  return { file, seconds: proved.seconds, megabytes: proved.megabytes, checked, verdicts, decided, peer, ratio };
}

const filesOf = (results: Result[]) => listed(results.map(({ file }) => file));

function reportFolders(results: Result[]) {
  const folderOf = ({ file }: Result) => file.split('/')[0];
  header('models', 'count', 'decided', 'median s', 'slowest s', 'most MiB');
  for (const folder of new Set(results.map(folderOf))) {
    const inside = results.filter((result) => folderOf(result) === folder);
    const times = inside.map(({ seconds }) => seconds);
    const counts = [inside, inside.filter(({ decided }) => decided)].map(({ length }) => String(length));
    row(folder, ...counts, quantile(times, 0.5), Math.max(...times), Math.max(...inside.map((run) => run.megabytes)));
  }
}

function reportPeer(name: string, results: Result[]) {
  const tried = results.filter(({ peer }) => peer?.name === name);
  const answered = tried.filter(({ peer }) => peer!.answer !== 'no answer');
  const [decided, missed] = [tried.filter(({ decided }) => decided), answered.filter(({ decided }) => !decided)];
  const faster = answered.filter(({ ratio }) => ratio < 1).length + missed.length;
  console.log(
    `Of ${tried.length} models, ${name} answers ${answered.length} in ${PEER_LIMITS[name]} s and fifocert decides ` +
      `${decided.length}. ${name} is faster on ${faster}. Only ${name} decides: ${filesOf(missed)}.`,
  );
  reportRatios(name, tried);
}

function reportRatios(who: string, results: Result[]) {
  const ratios = results.filter(({ peer, decided }) => peer?.counts && decided).map(({ ratio }) => ratio);
  if (ratios.length === 0) return;
  console.log(`On the ${ratios.length} that take ${who} ${COMPARABLE_SECONDS} s or more: ${describeRatios(ratios)}.`);
}

/** Whether no verdict contradicts KMC. Its `unsafe` refutes no claim of ours, so that is only listed. */
function reportKmc(results: Result[]) {
  const where = (answer: string) => results.filter(({ peer }) => peer?.name === 'kmc' && peer.answer === answer);
  const contradictions = where('safe').filter(({ verdicts }) => verdicts.includes('refuted'));
  const milder = where('unsafe').filter(({ decided, verdicts }) => decided && !verdicts.includes('refuted'));
  console.log(`Contradictions, where kmc says safe and a claim is refuted: ${filesOf(contradictions)}.`);
  console.log(`Where kmc says unsafe and every claim is proved: ${filesOf(milder)}.`);
  return contradictions.length === 0;
}

/** Whether nothing was contradicted. */
export async function benchPeers(args: string[]) {
  const options = { timeout: { type: 'string', default: '60' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [folder, pattern = ''] = positionals;
  const root = folder ? asTyped(folder) : join(import.meta.dirname, '../../certificates');
  const table = (name: string) => (existsSync(join(root, name)) ? readTable(join(root, name)) : undefined);
  const inFolders = () =>
    readdirSync(root)
      .map((name) => `${name}/protocol.json`)
      .filter((file) => existsSync(join(root, file)));
  const files = [...new Set(table('expected.tsv')?.map(({ file }) => file) ?? inFolders())];
  const settings = new Map(table('peers.tsv')?.map((setting) => [setting.file, setting]));

  console.log(`${MACHINE}\n`);
  header('model', 'prove s', 'MiB', 'certificate kB', 'check s', 'peer', 'peer s', 'ratio');
  const results: Result[] = [];
  for (const file of files.filter((file) => RegExp(pattern).test(file))) {
    results.push(await benchModel(root, file, settings.get(file), values.timeout));
  }
  console.log();
  if (table('expected.tsv')) reportFolders(results);

  const decided = results.filter(({ decided }) => decided);
  const unconfirmed = decided.filter(({ checked }) => !checked.agrees);
  console.log(`\nfifocert decides ${decided.length} of ${results.length} models in ${values.timeout} s.`);
  console.log(`The lone checker disagrees on: ${filesOf(unconfirmed)}.`);
  const shares = decided
    .filter(({ seconds }) => seconds > 1)
    .map(({ seconds, checked }) => (checked.seconds / (seconds - checked.seconds)).toFixed(2));
  if (shares.length > 0) console.log(`Check time over the rest of prove, above 1 s: ${listed(shares)}.`);
  const peers = new Set(results.flatMap(({ peer }) => peer?.name ?? []));
  for (const name of peers) reportPeer(name, results);
  if (peers.size > 1) reportRatios('either peer', results);
  return (!peers.has('kmc') || reportKmc(results)) && unconfirmed.length === 0;
}
