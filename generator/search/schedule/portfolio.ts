// Which searches run, on which of the two threads, and with what share of the work.
import type { Policy } from '../../invariant/priorities.js';
import { type Goal, isBlocking, isDrained, isLive, isToldByHeads } from '../../semantics/goal.js';
import type { System } from '../../semantics/system.js';
import { byCases } from '../safety/refinement/by-cases.js';
import type { Engine } from '../engine.js';
import { backward } from '../safety/backward.js';
import { explicit } from '../safety/explicit.js';
import { widening } from '../safety/widening.js';
import { randomWalk } from '../safety/random-walk.js';
import { hidingNothing } from '../safety/refinement/hiding.js';
import { finiteRanks } from '../recovery/finite.js';
import { eachIsland } from '../recovery/scopes.js';
import { localRanks, roughRanks, widenedRanks } from '../recovery/symbolic.js';
import { hangWalks } from '../recovery/walks.js';
import { hiding } from '../safety/refinement/local-goals.js';
import {
  boundedSaturation,
  foldable,
  looseSaturation,
  saturation,
  saturationUpsideDown,
} from '../safety/saturation/attempts.js';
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

export type { Hint, Rule } from '../strategy.js';
import { SHARES, SYNCHRONOUS } from './tuning.js';

const GOALS = {
  safety: (goal) => !isLive(goal),
  live: isLive,
  blocking: isBlocking,
  local: (goal) => !isBlocking(goal) && !isLive(goal),
  drained: isDrained,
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
const fewChannels = ({ channels }: System): boolean => channels.length <= SYNCHRONOUS.mostChannels;

const M = 1_000_000;

/** Of two rows that are due at once, the earlier goes first. */
// prettier-ignore
const MAIN: Row[] = [
  { name: 'explicit',
    engine: explicit,                 goals: 'safety',   weight: 2,  delay: 0,        patience: 5 * M,   rules: ANY,
    runsOnly: ['sets'], interleaves: true, reportsReach: true },
  { name: 'hint',
    engine: fromHint(widening),    goals: 'safety',   weight: 20, delay: -200_000,                    rules: ANY },
  { name: 'explicit-priorities',
    engine: explicit,                 goals: 'blocking', weight: 4,  delay: 2000,     patience: 100 * M, rules: ANY,
    policy: 'drain', runsOnly: ['relations', 'sets'] },
  { name: 'hiding',
    engine: hiding,                goals: 'local',    weight: 4,  delay: 2000,     patience: 30 * M,  rules: AUTO,
    when: multiparty },
  { name: 'hiding-two-party',
    engine: hiding,                goals: 'local',    weight: 1,  delay: 2000,     patience: 10 * M,  rules: AUTO,
    when: twoParty },
  { name: 'explicit-components',
    engine: eachIsland(explicit),     goals: 'local',    weight: 2,  delay: 20_000,   patience: 10 * M,  rules: AUTO,
    interleaves: true },
  { name: 'by-cases',
    engine: byCases,               goals: 'blocking', weight: 2,  delay: 4000,     patience: 20 * M,  rules: AUTO },
  { name: 'finite-ranks-priorities',
    engine: finiteRanks,           goals: 'live',     weight: 4,  delay: 0,        patience: 100 * M, rules: AUTO,
    policy: 'drain' },
  { name: 'finite-ranks',
    engine: finiteRanks,           goals: 'live',     weight: 1,  delay: 4000,     patience: 5 * M,   rules: PLAIN,
    interleaves: true },
  { name: 'hang-walks',
    engine: hangWalks,             goals: 'live',     weight: 2,  delay: 20_000,   patience: 50 * M,  rules: PLAIN },
  { name: 'local-ranks',
    engine: localRanks,            goals: 'live',     weight: 8,  delay: 30_000,   patience: 50 * M,  rules: AUTO },
  { name: 'random-walks',
    engine: randomWalk,            goals: 'safety',   weight: 1,  delay: 300_000,  patience: 50 * M,  rules: ANY },
  { name: 'backward-lossy',
    engine: eachClaim(backward),   goals: 'safety',   weight: 16, delay: 2000,     patience: 100 * M, rules: PLAIN,
    when: lossy, interleaves: true },
  { name: 'backward-reliable',
    engine: eachClaim(backward),   goals: 'safety',   weight: 1,  delay: 30_000,   patience: 5 * M,   rules: PLAIN,
    when: reliable, interleaves: true },
  { name: 'widening',
    engine: widening,              goals: 'safety',   weight: 3,  delay: 4000,     patience: 10 * M,  rules: AUTO,
    interleaves: true },
  { name: 'widening-relations',
    engine: widening,              goals: 'safety',   weight: 6,  delay: 4000,                        rules: ['relations'] },
  { name: 'widening-priorities',
    engine: widening,              goals: 'blocking', weight: 3,  delay: 4000,     patience: 10 * M,  rules: AUTO,
    policy: 'symbolic' },
  { name: 'explicit-narrow',
    engine: explicit,                 goals: 'blocking', weight: 2,  delay: 10_000,   patience: 10 * M,  rules: AUTO,
    policy: 'narrow' },
  // Deadlock alone allows sharper priorities: a run can be dropped once some message can never be received.
  { name: 'deadlock-priorities',
    engine: hidingNothing,         goals: 'drained',  weight: 1,  delay: 20_000,   patience: 10 * M,  rules: AUTO },
  { name: 'synchronous',
    engine: synchronous(widening), goals: 'safety',   weight: 1,  delay: 50_000,   patience: 5 * M,   rules: AUTO,
    when: fewChannels },
  { name: 'synchronous-sets',
    engine: synchronous(widening), goals: 'safety',   weight: 8,  delay: 0,                           rules: ['sets'] },
  { name: 'widened-ranks',
    engine: widenedRanks,          goals: 'live',     weight: 4,  delay: 10_000,   patience: 20 * M,  rules: PLAIN,
    interleaves: true },
  { name: 'rough-ranks',
    engine: roughRanks,            goals: 'live',     weight: 6,  delay: 10_000,   patience: 20 * M,  rules: PLAIN,
    interleaves: true },
  { name: 'finite-ranks-narrow',
    engine: finiteRanks,           goals: 'live',     weight: 1,  delay: 100_000,  patience: 10 * M,  rules: AUTO,
    policy: 'narrow' },
  { name: 'saturation-reversed',
    engine: saturationUpsideDown,  goals: 'all',      weight: 8,  delay: 5 * M,    patience: 200 * M, rules: AUTO,
    when: foldable },
];

// prettier-ignore
const SECOND: Row[] = [
  { name: 'saturation',
    engine: saturation,        goals: 'all',      weight: 12, delay: 0,     rules: AUTO, when: foldable },
  { name: 'saturation-loose',
    engine: looseSaturation,   goals: 'patterns', weight: 6,  delay: 0,     rules: AUTO, when: foldable },
  { name: 'saturation-bounded',
    engine: boundedSaturation, goals: 'safety',   weight: 4,  delay: 1000,  rules: AUTO, when: foldable },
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
