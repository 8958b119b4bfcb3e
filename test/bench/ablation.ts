// What each search and heuristic is worth: switches it off, and counts the verdicts lost and the change in cost.
//
//     npm run bench:ablation -- [FOLDER...] [--random COUNT] [--models PATTERN] [--off NAME,...] [--together] [--budget WORK]
//
// A switch is tried only on the models in which a search that it affects settled something. On the others that search
// was idle, and its work there is given apart. With --together, the switches go off at once, on every model.
// Runs end by counted work, so all figures but the CPU times are the same on every machine. The checker is not run.
import { parseArgs } from 'node:util';
import type { Model } from '../../generator/index.ts';
import { search } from '../../generator/search/schedule/search.ts';
import { type SearchStats, statsOf } from '../../generator/search/schedule/stats.ts';
import { selectClaims } from '../../shared/claims.ts';
import { casesIn, hangFamilies, randomCases } from './ablation/models.ts';
import { type Switch, SWITCHES } from './ablation/switches.ts';
import { asTyped, header, MACHINE, row } from './measure.ts';

/** A verdict counts as lost if it takes more than this many times the work that it took before, plus the base. */
const RERUN = { factor: 5, base: 20_000_000 };
/** A model gets a line of its own if a switch changes its work by this factor, and by at least this much. */
const NOTABLE = { factor: 2, work: 3_000_000 };

const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    random: { type: 'string', default: '0' },
    models: { type: 'string', default: '' },
    off: { type: 'string' },
    together: { type: 'boolean', default: false },
    budget: { type: 'string', default: '3e8' },
  },
});

interface Outcome extends SearchStats {
  decided: string[];
  work: number;
  seconds: number;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const millions = (work: number): string => (work / 1e6).toFixed(1);

async function run({ protocol }: Model, claims: string[] | undefined, budget: number): Promise<Outcome> {
  const before = process.cpuUsage();
  const { findings, costs } = await search(protocol, {
    claims: selectClaims(protocol, claims),
    rule: 'auto',
    deadline: Infinity,
    budget,
    threads: false,
  });
  const { user, system } = process.cpuUsage(before);
  const stats = statsOf(findings, costs);
  const open = new Set(findings.goals.filter(findings.isOpen).map(({ claim }) => claim));
  const decided = stats.claims.map(({ name }) => name).filter((name) => !open.has(name));
  return { ...stats, decided, work: sum(costs.map(({ work }) => work)), seconds: (user + system) / 1e6 };
}

function switchNamed(name: string): Switch {
  const found = SWITCHES.find((each) => each.name === name);
  if (found) return found;
  console.error(`no switch is named ${name}; there are ${SWITCHES.map((each) => each.name).join(', ')}`);
  return process.exit(2);
}

function allAtOnce(switches: Switch[]): Switch {
  function off(): () => void {
    const restorers = switches.map((each) => each.off());
    return () => restorers.toReversed().forEach((restore) => restore());
  }
  return { name: 'together', searches: /./, off };
}

const chosen = options.off?.split(',').filter(Boolean).map(switchNamed) ?? SWITCHES;
const switches = options.together ? [allAtOnce(chosen)] : chosen;
const totals = new Map(switches.map((each) => [each, { models: 0, lost: 0, gained: 0, work: 0, seconds: 0, idle: 0 }]));
const cases = [
  ...folders.map(asTyped).flatMap(casesIn),
  ...hangFamilies(),
  ...randomCases(Number(options.random)),
].filter(({ name }) => RegExp(options.models).test(name));
const whole = { claims: 0, decided: 0, work: 0, seconds: 0 };

for (const { name, claims, read } of cases) {
  const model = await read();
  const base = await run(model, claims, Number(options.budget));
  whole.claims += base.claims.length;
  whole.decided += base.decided.length;
  whole.work += base.work;
  whole.seconds += base.seconds;
  const settlers = [...new Set(base.claims.flatMap(({ settledBy }) => settledBy))];
  if (base.work > NOTABLE.work) {
    const decided = `${base.decided.length} of ${base.claims.length} decided`;
    console.log(
      `${name}: ${decided}, ${millions(base.work)} M, ${base.seconds.toFixed(1)} s, by ${settlers.join(', ')}`,
    );
  }
  for (const [each, total] of totals) {
    if (!settlers.some((settler) => each.searches.test(settler))) {
      total.idle += sum(base.searches.filter((cost) => cost.name === each.name).map(({ work }) => work));
      continue;
    }
    const restore = each.off();
    const without = await run(model, claims, Math.min(Number(options.budget), RERUN.factor * base.work + RERUN.base));
    restore();
    const lost = base.decided.filter((claim) => !without.decided.includes(claim));
    total.models++;
    total.lost += lost.length;
    total.gained += without.decided.filter((claim) => !base.decided.includes(claim)).length;
    total.work += without.work - base.work;
    total.seconds += without.seconds - base.seconds;
    const [less, more] = [base.work, without.work].sort((a, b) => a - b);
    if (lost.length > 0 || (more > NOTABLE.factor * less && more - less > NOTABLE.work)) {
      const change = `${millions(base.work)} M to ${millions(without.work)} M`;
      console.log(`  without ${each.name}: ${name}: ${change}; lost: ${lost.join(', ') || 'nothing'}`);
    }
  }
}

console.log(`\n${MACHINE}. ${cases.length} models; ${whole.decided} of ${whole.claims} claims decided,`);
console.log(`with ${millions(whole.work)} M units of work and ${whole.seconds.toFixed(1)} s of CPU time.\n`);
header(
  'switched off',
  'models rerun',
  'verdicts lost',
  'gained',
  'change in work, M',
  'in CPU s',
  'idle work elsewhere, M',
);
for (const [{ name }, { models, lost, gained, work, seconds, idle }] of totals)
  row(name, String(models), String(lost), String(gained), millions(work), seconds.toFixed(1), millions(idle));
