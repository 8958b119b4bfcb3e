// Which searches run, on which of the two threads, and with what share of the work.
import type { Policy } from '../../invariant/priorities.js';
import { type Goal, isBlocking, isLive, isToldByHeads } from '../../semantics/goal.js';
import type { System } from '../../semantics/system.js';
import { byCases } from '../safety/refinement/by-cases.js';
import type { Engine } from '../engine.js';
import { backward } from '../safety/backward.js';
import { explicit } from '../safety/explicit.js';
import { widening } from '../safety/widening.js';
import { randomWalk } from '../safety/random-walk.js';
import { finiteRanks } from '../recovery/finite.js';
import { localRanks, roughRanks, widenedRanks } from '../recovery/symbolic.js';
import { hangWalks } from '../recovery/walks.js';
import { hiding } from '../safety/refinement/local-goals.js';
import { boundedSaturation, foldable, looseSaturation, saturation } from '../safety/saturation/attempts.js';
import { contained, patient, type WeightedTask, type Task } from './scheduler.js';
import { measured, noCost, type SearchCost, type Thread } from './stats.js';
import {
  eachClaim,
  fromHint,
  type Job,
  type Rule,
  type SaturationStatus,
  start,
  type Strategy,
  synchronous,
} from '../strategy.js';

import { SHARES } from './tuning.js';

export type { Rule } from '../strategy.js';

const GOALS = {
  safety: (goal) => !isLive(goal),
  live: isLive,
  blocking: isBlocking,
  local: (goal) => !isBlocking(goal) && !isLive(goal),
  patterns: (goal) => !isToldByHeads(goal) && !isLive(goal),
  all: () => true,
} satisfies Record<string, (goal: Goal) => boolean>;

interface Row {
  /** What `--stats` and the ablation call it. */
  name: string;
  engine: Engine | Strategy;
  goals: keyof typeof GOALS;
  policy?: Policy;
  /** Its share of its thread's work. */
  weight: number;
  /** The work of a search of weight 1 that passes before it starts. Below zero, a head start. */
  delay: number;
  /** The work, without a partial proof, after which it gives way to a second thread that is leading. */
  patience?: number;
  /** The rules that allow it. */
  rules: Rule[];
  /** The protocols that it suits, if not all. */
  when?: (system: System) => boolean;
  /** The rules that allow its runs but not its proofs. */
  runsOnly?: Rule[];
  /** Whether it follows every interleaving, which grows hopeless with many machines. Its weight then shrinks. */
  interleaves?: boolean;
  /** Whether its count of states is the one to show the user. */
  reportsReach?: boolean;
}

const ANY: Rule[] = ['auto', 'relations', 'sets'];
const PLAIN: Rule[] = ['auto', 'relations'];
const AUTO: Rule[] = ['auto'];

const lossy = ({ channels }: System): boolean => channels.some((channel) => channel.lossy);
const reliable = (system: System): boolean => !lossy(system);
/** With two machines there is little to hide, and only the priorities of each goal are left to gain. */
const twoParty = ({ machines }: System): boolean => machines.length <= 2;
const multiparty = (system: System): boolean => !twoParty(system);

const M = 1_000_000;

/** Of two rows that are due at once, the earlier goes first. */
// prettier-ignore
const MAIN: Row[] = [
  { name: 'explicit', engine: explicit, goals: 'safety', rules: ANY,
    weight: 2, delay: 0, patience: 5 * M, interleaves: true, reportsReach: true, runsOnly: ['sets'] },
  { name: 'hint', engine: fromHint(widening), goals: 'safety', rules: ANY,
    weight: 20, delay: -200_000 },
  { name: 'explicit-priorities', engine: explicit, goals: 'blocking', rules: ANY,
    weight: 4, delay: 2000, patience: 100 * M, policy: 'drain', runsOnly: ['relations', 'sets'] },
  { name: 'hiding', engine: hiding, goals: 'local', rules: AUTO,
    weight: 4, delay: 2000, patience: 30 * M, when: multiparty },
  { name: 'hiding-two-party', engine: hiding, goals: 'local', rules: AUTO,
    weight: 1, delay: 2000, patience: 10 * M, when: twoParty },
  { name: 'by-cases', engine: byCases, goals: 'blocking', rules: AUTO,
    weight: 2, delay: 4000, patience: 20 * M },
  { name: 'finite-ranks', engine: finiteRanks, goals: 'live', rules: AUTO,
    weight: 4, delay: 0, patience: 100 * M, policy: 'drain' },
  { name: 'finite-ranks-relations', engine: finiteRanks, goals: 'live', rules: ['relations'],
    weight: 1, delay: 4000 },
  { name: 'hang-walks', engine: hangWalks, goals: 'live', rules: PLAIN,
    weight: 2, delay: 20_000, patience: 50 * M },
  { name: 'local-ranks', engine: localRanks, goals: 'live', rules: AUTO,
    weight: 8, delay: 30_000, patience: 50 * M },
  { name: 'random-walks', engine: randomWalk, goals: 'safety', rules: ANY,
    weight: 1, delay: 300_000, patience: 50 * M },
  { name: 'backward-lossy', engine: eachClaim(backward), goals: 'safety', rules: PLAIN,
    weight: 16, delay: 2000, patience: 100 * M, interleaves: true, when: lossy },
  { name: 'backward-reliable', engine: eachClaim(backward), goals: 'safety', rules: PLAIN,
    weight: 1, delay: 30_000, patience: 5 * M, interleaves: true, when: reliable },
  { name: 'widening', engine: widening, goals: 'safety', rules: AUTO,
    weight: 3, delay: 4000, patience: 10 * M, interleaves: true },
  { name: 'widening-relations', engine: widening, goals: 'safety', rules: ['relations'],
    weight: 6, delay: 4000 },
  { name: 'widening-priorities', engine: widening, goals: 'blocking', rules: AUTO,
    weight: 3, delay: 4000, patience: 10 * M, policy: 'symbolic' },
  { name: 'synchronous', engine: synchronous(widening), goals: 'safety', rules: ['sets'],
    weight: 8, delay: 0 },
  { name: 'widened-ranks', engine: widenedRanks, goals: 'live', rules: ['relations'],
    weight: 4, delay: 10_000 },
  { name: 'rough-ranks', engine: roughRanks, goals: 'live', rules: PLAIN,
    weight: 6, delay: 10_000, patience: 20 * M, interleaves: true },
];

// prettier-ignore
const SECOND: Row[] = [
  { name: 'saturation', engine: saturation, goals: 'all', rules: AUTO,
    weight: 12, delay: 0, when: foldable },
  { name: 'saturation-loose', engine: looseSaturation, goals: 'patterns', rules: AUTO,
    weight: 6, delay: 0, when: foldable },
  // This one is kept for the note on an unknown claim, which gives the last length that it finished.
  { name: 'saturation-bounded', engine: boundedSaturation, goals: 'safety', rules: AUTO,
    weight: 4, delay: 1000, when: foldable },
];

export const PORTFOLIO: Record<Thread, Row[]> = { main: MAIN, second: SECOND };

function rowsFor(thread: Thread, rule: Rule, system: System): Row[] {
  return PORTFOLIO[thread].filter((row) => row.rules.includes(rule) && (row.when?.(system) ?? true));
}

export const needsSecondThread = (rule: Rule, system: System): boolean => rowsFor('second', rule, system).length > 0;

/** The searches of one thread. None does anything before its first turn. Each gets an entry in `costs`. */
export function searchesOf(
  thread: Thread,
  rule: Rule,
  { findings, hints, reach, status }: Pick<Job, 'findings' | 'hints' | 'reach'> & { status: SaturationStatus },
  costs: SearchCost[],
): WeightedTask<never>[] {
  const { system, budget } = findings;
  // Under the other rules there is nothing better to give the work to.
  const shrink = rule === 'auto' ? Math.min(1, SHARES.fewMachines / system.machines.length) : 1;
  return rowsFor(thread, rule, system).map((row) => {
    const { engine, policy, weight, delay, patience = Infinity } = row;
    const goals = findings.goals.filter(GOALS[row.goals]);
    const runsOnly = row.runsOnly?.includes(rule);
    const job: Job = { findings, goals, policy, hints, runsOnly, reach: row.reportsReach ? reach : undefined };
    const begin = (): Task<undefined> => start(engine, thread === 'second' ? { ...job, status } : job);
    const task = contained(budget, () => patient(budget, patience, () => status.leading, begin));
    const cost = noCost(row.name, thread);
    costs.push(cost);
    return { weight: row.interleaves ? weight * shrink : weight, delay, task: measured(findings, cost, task) };
  });
}
