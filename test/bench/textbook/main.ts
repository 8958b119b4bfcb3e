// npm run bench -- textbook [PATTERN] [options]: the textbook families whose names match PATTERN, beside SPIN if it and cc
// are installed. A family ends at the first size that SPIN cannot finish or, without SPIN, that fifocert cannot.
//   --ladder        fifocert alone, at larger sizes
//   --sizes 3,4     fifocert alone, at these sizes
//   --from DIR      takes each protocol from DIR/NAME-N.json, and skips the sizes that have no file
//   --shuffle SEED  reorders the machines, channels, states and moves
//   --collapse      where SPIN runs out of memory, lets it try again with -DCOLLAPSE
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { ProtocolDocument } from '../../../shared/documents.ts';
import { InputError } from '../../../shared/errors.ts';
import { HAS_SPIN } from '../../support/spin.ts';
import { asTyped, MACHINE, scratch } from '../measure.ts';
import { type Family, TEXTBOOK } from './families.ts';
import { runFifocert, runSpin } from './instance.ts';
import { protocolOf, shuffled } from './protocols.ts';
import { printHeader, printRow, printSummary, type Result } from './report.ts';

const OPTIONS = {
  ladder: { type: 'boolean' },
  sizes: { type: 'string' },
  from: { type: 'string' },
  shuffle: { type: 'string' },
  collapse: { type: 'boolean' },
} as const;

function wholeNumber(text: string) {
  if (!/^\d+$/.test(text)) throw new Error(`expected a whole number, not "${text}"`);
  return Number(text);
}

/** The protocol, or why there is none. */
async function obtain(name: string, n: number, folder?: string): Promise<ProtocolDocument | string> {
  if (folder) {
    const file = join(asTyped(folder), `${name}-${n}.json`);
    return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : `there is no ${file}`;
  }
  try {
    return await protocolOf(TEXTBOOK[name], n, scratch);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

async function bestOfSpin(family: Family, n: number, mayCollapse = false) {
  const settings = family.beside[n];
  const first = await runSpin(family, n, settings);
  const again = mayCollapse && first.verdict === 'out of memory' && !settings.collapse;
  return again ? runSpin(family, n, { ...settings, collapse: true }) : first;
}

/** Whether no verdict was wrong. */
export async function benchTextbook(args: string[]) {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const sizes = values.sizes?.split(',').map(wholeNumber);
  const seed = values.shuffle === undefined ? undefined : wholeNumber(values.shuffle);
  const withSpin = HAS_SPIN && !values.ladder && !sizes;
  const families = Object.entries(TEXTBOOK).filter(([name]) => RegExp(positionals[0] ?? '').test(name));
  if (families.length === 0) throw new Error(`the pattern matches none of ${Object.keys(TEXTBOOK).join(', ')}`);

  console.log(`${MACHINE}\n`);
  printHeader(withSpin);
  const results: Result[] = [];
  const skipped: string[] = [];
  for (const [name, family] of families) {
    for (const n of sizes ?? (values.ladder ? family.ladder : Object.keys(family.beside).map(Number))) {
      const document = await obtain(name, n, values.from);
      if (typeof document === 'string') {
        skipped.push(`Not run: ${name} ${n}, since ${document}`);
        continue;
      }
      const spin = withSpin ? await bestOfSpin(family, n, values.collapse) : undefined;
      const ordered = seed === undefined ? document : shuffled(document, seed);
      const result = { name, family, n, spin, ours: await runFifocert(family, ordered, Boolean(spin?.counts)) };
      printRow(result);
      results.push(result);
      if (!(spin ?? result.ours).decided) break;
    }
  }
  printSummary(results);
  for (const line of skipped) console.log(line);
  return !results.some(({ ours, spin }) => ours.wrong || spin?.wrong);
}
