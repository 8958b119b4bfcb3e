// The table of the textbook benchmark, and what follows it.
import { COMPARABLE_SECONDS, describeRatios, header, listed, row } from '../measure.ts';
import type { Family } from './families.ts';
import type { Ours, Theirs } from './instance.ts';
import { BOUND } from './promela/text.ts';
import { SPIN_MEGABYTES, SPIN_SECONDS } from './spin.ts';

export interface Result {
  name: string;
  family: Family;
  n: number;
  ours: Ours;
  spin?: Theirs;
}

const OURS = ['family', 'n', 'prove s', 'MiB', 'certificate kB', 'check s', 'result'];
const SPINS = ['SPIN compile s', 'SPIN search s', 'SPIN states', 'SPIN result', 'ratio'];

export const printHeader = (withSpin: boolean) => header(...OURS, ...(withSpin ? SPINS : []));

const ratioOf = ({ ours, spin }: Result) => (spin?.counts && ours.decided ? spin.seconds / ours.seconds : NaN);

export function printRow(result: Result) {
  const { name, family, n, ours, spin } = result;
  const cells = [
    name,
    String(n),
    ours.seconds,
    ours.megabytes,
    ours.checked.kilobytes,
    ours.checked.seconds,
    ours.result,
  ];
  if (!spin) return row(...cells);
  const said = [spin.verdict, family.unbounded && 'bounded', spin.collapsed && 'COLLAPSE'].filter(Boolean).join(', ');
  row(...cells, spin.compiling, spin.seconds, spin.states, said, ratioOf(result));
}

export function printSummary(results: Result[]) {
  const named = (test: (result: Result) => unknown) =>
    listed(results.filter(test).map(({ name, n }) => `${name} ${n}`));
  const largest = new Map(results.filter(({ ours }) => ours.decided).map(({ name, n }) => [name, `${name} ${n}`]));
  console.log(`\nThe largest that fifocert decides: ${listed([...largest.values()])}.`);
  console.log(`It leaves unknown: ${named(({ ours }) => !ours.decided)}.`);
  console.log(`Wrong or unconfirmed verdicts: ${named(({ ours, spin }) => ours.wrong || spin?.wrong)}.`);
  if (!results.some(({ spin }) => spin)) return;

  console.log(
    `\nSPIN has ${SPIN_SECONDS} s and ${SPIN_MEGABYTES} MiB. It stops at its first error, where fifocert still proves never-stuck.`,
  );
  if (results.some(({ family }) => family.unbounded)) {
    console.log(
      `Where it says "bounded", it searched channels of ${BOUND} messages only. Those rows are not compared.`,
    );
  }
  const finite = (test: (result: Result) => unknown) => named((result) => !result.family.unbounded && test(result));
  console.log(`Only SPIN decides: ${finite(({ ours, spin }) => spin?.decided && !ours.decided)}.`);
  console.log(`Only fifocert decides: ${finite(({ ours, spin }) => spin && !spin.decided && ours.decided)}.`);
  const ratios = results.map(ratioOf).filter((ratio) => !Number.isNaN(ratio));
  if (ratios.length === 0) return;
  console.log(
    `SPIN's search time over fifocert's whole time, on the ${ratios.length} that both decide and that take SPIN ` +
      `${COMPARABLE_SECONDS} s or more: ${describeRatios(ratios)}.`,
  );
  const unfinished = results.flatMap(({ family, ours, spin }) =>
    spin && !spin.decided && !family.unbounded && ours.decided ? [spin.seconds / ours.seconds] : [],
  );
  if (unfinished.length > 0)
    console.log(
      `With the ${unfinished.length} that it gave up, at the time when it did: ${describeRatios([...ratios, ...unfinished])}.`,
    );
}
