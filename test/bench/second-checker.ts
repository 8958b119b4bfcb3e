// Compares the checker with a second one, which is written from the docs, on seeded altered certificates.
// Usage: npm run bench:second -- [FOLDER]... [--comparisons N] [--seed N] [--out FOLDER]
// Each FOLDER holds protocols as JSON. Disagreements are saved under --out, and give exit 1.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compareOn, compareUntil } from '../checker/second/compare.ts';
import type { ProtocolDocument } from '../checker/second/judge/documents.ts';
import { Tally } from '../checker/second/tally.ts';
import { Random } from '../support/random.ts';

const LARGEST_PROTOCOL = 4000;
const BUDGET = 3_000_000;

function refuse(reason: string): never {
  console.error(reason);
  process.exit(2);
}

const root = join(import.meta.dirname, '../..');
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

for (const document of [join(root, 'certificates'), ...positionals].flatMap(smallProtocols))
  await compareOn(document, BUDGET, random, tally);
await compareUntil(comparisons, random, tally);
tally.print();
process.exitCode = tally.disagreements.size > 0 ? 1 : 0;
