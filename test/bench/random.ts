// npm run bench:random [-- COUNT [SECONDS [VERSION]]]: the verdicts on seeded random protocols, against a plain search.
// Those of version 2 have capacities and every kind of claim.
import { prove, type ProtocolDocument } from '../../generator/index.ts';
import { lengthOf, needlessStep } from '../support/needless.ts';
import { failOnFault } from '../support/engines.ts';
import { Plain } from '../support/plain.ts';
import { Random, randomProtocol, randomProtocol2 } from '../support/random.ts';

const [count = 2000, timeout = 10, only] = process.argv.slice(2).map(Number);
const KINDS = [
  'proved',
  'refuted',
  'unknown',
  'rejected',
  'confirmed by the plain search',
  'wrong',
  'unknown, but decided by the plain search',
  'unknown, with a capacity on every channel',
  'runs longer than the shortest',
  'runs with a needless step',
] as const;
type Kind = (typeof KINDS)[number];
const FAULTS: Kind[] = ['wrong', 'rejected', 'runs with a needless step'];

/** Each claim's name, with all that is to be counted of it. */
async function judge(document: ProtocolDocument): Promise<[string, Kind[]][]> {
  const plain = new Plain(document);
  const { holds, shortest } = plain.search(2000);
  const { claims, certificate } = await prove(document, { timeout, onWarning: failOnFault });
  const bounded = document.channels.every(({ capacity }) => capacity !== undefined);
  return claims.map(({ name, verdict }) => {
    const kinds: Kind[] = [verdict];
    if (verdict === 'unknown' && holds.has(name)) kinds.push('unknown, but decided by the plain search');
    if (verdict === 'unknown' && bounded) kinds.push('unknown, with a capacity on every channel');
    if (verdict !== 'unknown' && holds.has(name))
      kinds.push(holds.get(name) === (verdict === 'proved') ? 'confirmed by the plain search' : 'wrong');
    const run = certificate.runs.find(({ claim }) => claim === name);
    if (run && lengthOf(plain, run) > (shortest.get(name) ?? Infinity)) kinds.push('runs longer than the shortest');
    if (run && needlessStep(plain, run) >= 0) kinds.push('runs with a needless step');
    return [name, kinds];
  });
}

for (const version of only ? [only] : [1, 2]) {
  const totals = Object.fromEntries(KINDS.map((kind) => [kind, 0]));
  for (let seed = 1; seed <= count; seed++) {
    const document = (version === 1 ? randomProtocol : randomProtocol2)(new Random(Math.imul(seed, 2654435761)));
    const judged = await judge(document).catch((cause) => Promise.reject(new Error(`seed ${seed}`, { cause })));
    for (const [name, kinds] of judged) {
      for (const kind of kinds) totals[kind]++;
      if (kinds.some((kind) => kind === 'unknown' || FAULTS.includes(kind)))
        console.log(`seed ${seed}: ${name}: ${kinds.join('; ')}`);
    }
  }
  console.log(`${count} protocols of version ${version}:`, totals);
  if (FAULTS.some((kind) => totals[kind] > 0)) process.exitCode = 1;
}
