// Compares the built checker with a second one (judge/), which is written from the docs, on seeded altered certificates.
// Usage: npm run bench:second -- [FOLDER]... [--comparisons N] [--seed N] [--out FOLDER]
// Each FOLDER holds protocols as JSON. Disagreements are saved under --out, and give exit 1.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { prove } from '../../../dist/index.js';
import { Random } from '../../support/random.ts';
import { alterationsFor, altered, narrowed, type Case } from './cases/alter.ts';
import { buildHang, buildProof } from './cases/build.ts';
import { randomProtocol } from './cases/protocols.ts';
import { BUILT_IN, builtInClaim, claimsOf, isCanAlways } from './judge/claims.ts';
import type { Certificate, ProtocolDocument } from './judge/documents.ts';
import { protocolOf } from './judge/protocol.ts';
import { Tally } from './tally.ts';

const LARGEST_PROTOCOL = 4000;
const LARGEST_CERTIFICATE = 12_000;
const BUDGET = { given: 3_000_000, random: 300_000 };
const BUILDS_PER_CLAIM = 2;

function refuse(reason: string): never {
  console.error(reason);
  process.exit(2);
}

const root = join(import.meta.dirname, '../../..');
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    comparisons: { type: 'string', default: '50000' },
    seed: { type: 'string', default: '1' },
    out: { type: 'string', default: join(root, 'reports/second-checker') },
  },
});
const [comparisons, seed] = [Number(values.comparisons), Number(values.seed)];
if (!Number.isInteger(comparisons) || !Number.isInteger(seed)) refuse('--comparisons and --seed take whole numbers');
for (const folder of positionals) if (!existsSync(folder)) refuse(`${folder}: no such folder`);
const random = new Random(seed);
const tally = new Tally(values.out);

function smallProtocols(folder: string): ProtocolDocument[] {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.json'));
  const documents = files.sort().map((file) => {
    try {
      return JSON.parse(readFileSync(join(folder, file), 'utf8'));
    } catch (error) {
      refuse(`${join(folder, file)}: ${(error as Error).message}`);
    }
  });
  return documents.filter(
    (one) => one.format === 'fifocert-protocol' && JSON.stringify(one).length <= LARGEST_PROTOCOL,
  );
}

async function compareOn(document: ProtocolDocument, budget: number): Promise<void> {
  const protocol = protocolOf(document);
  const listed = [...BUILT_IN.map((name) => builtInClaim(protocol, name)), ...claimsOf(protocol, document)];
  const claims = new Map(listed.map((claim) => [claim.name, claim]));
  const names = [...claims.keys()];
  const attempt = (certificate: Certificate | undefined): void => {
    if (!certificate) return;
    const original: Case = {
      protocol: JSON.stringify(document),
      certificate: JSON.stringify(certificate),
      claims: names,
    };
    if (original.certificate.length > LARGEST_CERTIFICATE || !tally.compare(original)) return;
    for (let left = alterationsFor(certificate); left > 0; left--) tally.compare(altered(random, original));
  };

  const rule = random.pick(['auto', 'auto', 'auto', 'relations', 'sets'] as const);
  const proved: Certificate = JSON.parse((await prove(document, { claims: names, rule, budget, threads: false })).text);
  attempt(proved);
  for (const claim of claims.values()) {
    const own = narrowed(proved, claim.name);
    if (own.runs.length + own.proofs.length > 0) attempt(own);
    for (let built = 0; built < BUILDS_PER_CLAIM; built++) attempt(buildProof(random, protocol, claim));
    if (isCanAlways(claim) && proved.runs.length > 0)
      attempt(buildHang(random, protocol, claim, random.pick(proved.runs)));
  }
}

for (const document of [join(root, 'certificates'), ...positionals].flatMap(smallProtocols))
  await compareOn(document, BUDGET.given);
while (tally.comparisons < comparisons) await compareOn(randomProtocol(random), BUDGET.random);
tally.print();
process.exitCode = tally.disagreements.size > 0 ? 1 : 0;
