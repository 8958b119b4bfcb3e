// How an engine is put to work on the whole protocol.
import type { Store } from '../sets/store.js';
import type { Entry } from '../invariant/invariant.js';
import { emptyChannels, maySynchronise, synchronousChoices } from '../invariant/synchronous.js';
import type { Goal } from '../semantics/goal.js';
import { wholeProjection } from '../semantics/projection.js';
import type { ChannelId } from '../semantics/system.js';
import { Meter } from '../support/budget.js';
import { groupBy } from '../support/group-by.js';
import type { Engine, Problem } from './engine.js';
import type { Findings } from './findings.js';
import { contained, race, type Task, whilst } from './schedule/scheduler.js';
import { SYNCHRONOUS } from './schedule/tuning.js';

/** `relations` allows only plain tables (Thm 9.4), and `sets` only tables with synchronous channels (Thm 8.5). */
export type Rule = 'auto' | 'relations' | 'sets';

/** A table to start from. */
export interface Hint {
  synchronous: ChannelId[];
  entries: (store: Store) => Entry[];
}

/** How the searches of the second thread are doing. */
export interface SaturationStatus {
  /** Whether a search is under way that is likely to settle the goals, and is sure to end. */
  leading: boolean;
  /** No run to a violation of an open goal keeps every channel at this length or shorter. 0 if nothing is known. */
  safeLength: number;
}

/** Goals to settle, and where to report on them. */
export interface Job extends Pick<Problem, 'goals' | 'policy' | 'seeds' | 'reach'> {
  findings: Findings;
  hints?: Hint[];
  status?: SaturationStatus;
  /** Whether invariants are to be thrown away, since the rule does not allow them. */
  runsOnly?: boolean;
}

/** Settles what it can of a job, by running engines on projections of its own choosing. */
export type Strategy = (job: Job) => Task<undefined>;

/** A task that ends when its goals are settled, and whose exhaustion ends no other. */
export function whileOpen(findings: Findings, goals: Goal[], task: Task<undefined>): Task<undefined> {
  return whilst(
    findings.anyOpen(goals),
    contained(findings.budget, () => task),
  );
}

/** Runs an engine with no machine hidden and, if it resumes, again for as long as that settles more goals. */
function* runEngine(engine: Engine, job: Job, projection = job.findings.whole): Task<undefined> {
  const { findings, goals, seeds, reach, runsOnly } = job;
  const { isOpen, refute } = findings;
  const policy = engine.prioritises ? job.policy : undefined;
  const problem: Problem = { projection, goals, policy, seeds, reach, isOpen, violated: refute };
  for (let open = Infinity; goals.filter(isOpen).length < open;) {
    open = goals.filter(isOpen).length;
    yield* contained(findings.budget, function* (meter): Task<undefined> {
      const invariant = yield* engine.search(problem, meter);
      if (invariant && !runsOnly) findings.prove(invariant);
      else open = 0;
    });
    if (!engine.resumes) break;
  }
  return undefined;
}

export function start(engine: Engine | Strategy, job: Job): Task<undefined> {
  return whileOpen(job.findings, job.goals, 'search' in engine ? runEngine(engine, job) : engine(job));
}

/** One run for each claim, so that a false or hard one does not spoil the others. */
export function eachClaim(engine: Engine): Strategy {
  return (job) => {
    const tasks = [...groupBy(job.goals, ({ claim }) => claim).values()].map((goals) => ({
      weight: 1,
      task: start(engine, { ...job, goals }),
    }));
    return race<never>(job.findings.budget, tasks);
  };
}

/** Starts from each hint's entries, for the goals that its synchronous channels allow. */
export function fromHint(engine: Engine): Strategy {
  function* start(job: Job, hint: Hint): Task<undefined> {
    const { findings } = job;
    const goals = job.goals.filter((goal) => {
      const empty = new Set(emptyIn(findings, goal));
      return hint.synchronous.every((channel) => empty.has(channel));
    });
    const projection = wholeProjection(findings.system, hint.synchronous);
    return yield* whileOpen(findings, goals, runEngine(engine, { ...job, goals, seeds: hint.entries }, projection));
  }
  return (job) =>
    race<never>(
      job.findings.budget,
      (job.hints ?? []).map((hint) => ({ weight: 1, task: start(job, hint) })),
    );
}

/** Makes synchronous some of the channels that are empty in every violation (Thm 8.5). */
export function synchronous(engine: Engine): Strategy {
  return function* (job) {
    const { findings } = job;
    const { system, budget, isOpen } = findings;
    const groups = groupBy(job.goals.filter(isOpen), (goal) => emptyIn(findings, goal).join());
    const tasks = [...groups.values()].flatMap((goals) =>
      synchronousChoices(system, emptyIn(findings, goals[0]), new Meter(budget)).map((channels, rank) => {
        budget.tick(system.machines.length + system.channels.length);
        const task = runEngine(engine, { ...job, goals }, wholeProjection(system, channels));
        return {
          weight: rank === 0 ? SYNCHRONOUS.firstWeight : 1,
          delay: rank * SYNCHRONOUS.delay,
          task: whileOpen(findings, goals, task),
        };
      }),
    );
    return yield* race<never>(budget, tasks);
  };
}

function emptyIn({ system, budget }: Findings, goal: Goal): ChannelId[] {
  budget.tick(goal.expressions.size);
  return emptyChannels(system, goal);
}

/** Collects the claims with a goal for which no channel can be synchronous. */
export function* findClaimsBeyondSets(findings: Findings, meter: Meter, claims: Set<string>): Task {
  const usable: boolean[] = [];
  function* anyUsable(channels: ChannelId[]): Task<boolean> {
    for (const channel of channels) {
      if ((usable[channel] ??= maySynchronise(findings.system, [channel], meter))) return true;
      yield;
    }
    return false;
  }
  for (const goal of findings.goals) if (!(yield* anyUsable(emptyIn(findings, goal)))) claims.add(goal.claim);
}
