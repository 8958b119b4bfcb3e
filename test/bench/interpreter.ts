// npm run bench:interpreter -- [--count N] [--seed N] [--shrink]
// Compares the product's verdicts on random models with those of a direct interpreter, and exits with 1 if any differ.
// The models have the seeds N, N + 1, and so on. With --shrink, each one that differs is made small, and printed.
import { parseArgs } from 'node:util';
import fc from 'fast-check';
import { compare } from '../authoring/interpreter/compare.ts';
import { type RandomModel, randomModels } from '../authoring/interpreter/random/source.ts';
import { faultsOf, Tally } from '../authoring/interpreter/tally.ts';

const { values: flags } = parseArgs({
  options: {
    count: { type: 'string', default: '5000' },
    seed: { type: 'string', default: '1' },
    shrink: { type: 'boolean', default: false },
  },
});

function wholeNumber(flag: 'count' | 'seed'): number {
  if (/^[1-9]\d*$/.test(flags[flag])) return Number(flags[flag]);
  console.error(`--${flag} needs a whole number from 1, not '${flags[flag]}'`);
  process.exit(2);
}

const models = randomModels();

function onlyModelOf(seed: number) {
  return { seed, numRuns: 1, unbiased: true };
}

async function faultsIn(model: RandomModel): Promise<string[]> {
  return faultsOf(model, await compare(model.body, model.parameters));
}

async function printShrunk(seed: number): Promise<void> {
  const agrees = fc.asyncProperty(models, async (model) => (await faultsIn(model)).length === 0);
  const [smallest] = (await fc.check(agrees, onlyModelOf(seed))).counterexample!;
  console.log(`${smallest}`);
  for (const fault of await faultsIn(smallest)) console.log(`// ${fault}`);
}

function printRow(label: string, ...counts: number[]): void {
  console.log(`${counts.map((count) => String(count).padStart(7)).join('')}  ${label}`);
}

function printTally(tally: Tally): void {
  console.log('\nFeatures: the models that have each, and those of them that were explored in full');
  for (const feature of [...tally.features.keys()].sort()) {
    printRow(feature, tally.features.get(feature)!, tally.featuresExploredInFull.get(feature) ?? 0);
  }
  console.log('\nVerdicts that both sides gave');
  for (const verdict of [...tally.verdicts.keys()].sort()) printRow(verdict, tally.verdicts.get(verdict)!);
  console.log('\nTotals');
  for (const [label, count] of Object.entries(tally.totals)) printRow(label, count);
}

const tally = new Tally();
const firstSeed = wholeNumber('seed');
const endSeed = firstSeed + wholeNumber('count');
for (let seed = firstSeed; seed < endSeed; seed++) {
  const [model] = fc.sample(models, onlyModelOf(seed));
  const comparison = await compare(model.body, model.parameters).catch((cause) => {
    throw new Error(`seed ${seed}:\n${model}`, { cause });
  });
  tally.add(model, comparison);
  const faults = faultsOf(model, comparison);
  for (const fault of faults) console.log(`seed ${seed}: ${fault}`);
  if (faults.length > 0 && flags.shrink) await printShrunk(seed);
}
printTally(tally);
if (tally.totals.disagreements > 0) process.exitCode = 1;
