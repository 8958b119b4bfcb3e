// The entry to the search: runs the portfolio in rounds until every goal is settled or a limit is met.
import type { Claim } from '../../../shared/claims.js';
import type { Protocol } from '../../../shared/protocol.js';
import type { Finding } from '../../certificate/finding.js';
import { checkingTime } from '../../certificate/name-proof.js';
import { compile, type System } from '../../semantics/system.js';
import { Budget, isExhaustion, Meter, OutOfTime } from '../../support/budget.js';
import { Checkpoints, type Keeper } from './checkpoints.js';
import type { Reach } from '../engine.js';
import { Findings } from '../findings.js';
import { settleTrivial } from '../safety/refinement/local-goals.js';
import { Coordinator } from './coordinator.js';
import { searchesOf } from './portfolio.js';
import { advance, race } from './scheduler.js';
import { noCost, type SearchCost } from './stats.js';
import { shortenRuns } from '../minimise/shorten.js';
import { findClaimsBeyondSets, type Hint, type Rule } from '../strategy.js';
import { GRACE, ROUND, SHORTENING } from './tuning.js';

/** How a search is going. */
export interface Progress extends Reach {
  /** Claims, or parts of claims, that are settled, and how many there are. */
  settled: number;
  total: number;
}

export interface SearchOptions {
  /** The default is the protocol's own. */
  claims?: Claim[];
  rule: Rule;
  hint?: (system: System) => Hint[];
  deadline: number;
  /** A bound on counted work, which unlike the deadline gives the same result on every machine. */
  budget: number;
  threads: boolean;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  keeper?: Keeper;
  /**
   * The findings of an earlier search for the same claims, of which some are faulty. The checker then sees each of these,
   * and each new one, before it counts.
   */
  suspect?: Finding[];
}

/** Why some claims may be left open. */
export type Stop = 'time' | 'budget' | 'memory' | 'aborted' | 'methods';

export interface SearchResult {
  findings: Findings;
  stop: Stop;
  reach: Reach;
  /** A length such that no run to a violation of an open safety goal keeps every channel within it, or 0. */
  safeLength: number;
  /** The claims that the chosen rule cannot prove. */
  outOfScope: Set<string>;
  costs: SearchCost[];
}

/**
 * Runs the portfolio. The two threads exchange findings only after rounds of fixed counted work, and in a fixed order,
 * so that the result does not depend on which of them is faster.
 */
export async function search(protocol: Protocol, options: SearchOptions): Promise<SearchResult> {
  const { claims = protocol.claims, rule, deadline, signal, suspect } = options;
  const vetted = suspect !== undefined;
  const system = compile(protocol);
  const budget = new Budget(deadline);
  const findings = new Findings(system, claims, budget, rule !== 'auto', vetted ? protocol : undefined);
  const checkpoints = new Checkpoints(findings, options.keeper);
  for (const finding of suspect ?? []) findings.record(finding);
  const reach: Reach = { states: 0, bound: 0 };
  const hints = options.hint?.(system);
  const outOfScope = await prepare(findings, options);

  const second = new Coordinator(findings, { protocol, claims, rule, deadline, vetted }, options.threads);
  const { status } = second;
  const costs: SearchCost[] = [];
  const task = race(budget, searchesOf('main', rule, { findings, hints, reach, status }, costs));
  const anyOpen = findings.anyOpen(findings.goals);
  const anyInScope = findings.anyOpen(findings.goals.filter(({ claim }) => !outOfScope.has(claim)));
  // Claims that the rule cannot prove still get a brief look for a violating run.
  const wanted = (): boolean => !signal?.aborted && (budget.work < ROUND.most ? anyOpen() : anyInScope());
  // What has been found must still be written and checked before the deadline. Checkpoints are paid from the time
  // that is kept for that, so that they do not cost the searches theirs.
  const timeLeft = (): boolean => Date.now() < deadline - Math.max(0, checkingTime(findings.size) - checkpoints.spent);

  /** Runs the main thread's searches until their work reaches a limit, with a pause after each finding. */
  async function advanceTo(limit: number): Promise<boolean> {
    while (budget.work < limit && wanted()) {
      const known = findings.list.length;
      if (await advance(task, budget, limit - budget.work, () => wanted() && findings.list.length === known))
        return true;
      if (wanted()) await checkpoints.offer();
    }
    return false;
  }

  let [ended, work] = [false, 0];
  try {
    // Setting the searches up can take long, and some claims may be decided already.
    if (wanted()) await checkpoints.offer();
    while (wanted() && timeLeft() && work < options.budget && !(ended && second.ended)) {
      const round = Math.min(Math.max(ROUND.least, ROUND.part * work), ROUND.most, options.budget - work);
      second.beginRound(work, round);
      ended ||= await advanceTo(work + round);
      work += round;
      if (wanted()) await second.endRound(() => !wanted() || Date.now() > deadline + GRACE);
      if (!wanted()) break;
      await checkpoints.offer();
      const settled = findings.goals.filter((goal) => !findings.isOpen(goal)).length;
      options.onProgress?.({ settled, total: findings.goals.length, ...reach });
      await new Promise(setImmediate);
    }
    if (anyOpen()) second.takeFindings();
  } finally {
    second.stop();
    task.return(undefined);
  }

  let stop: Stop = second.exhausted || budget.exhausted ? 'memory' : 'methods';
  if (work >= options.budget) stop = 'budget';
  if (!timeLeft() || budget.late || second.late) stop = 'time';
  if (signal?.aborted) stop = 'aborted';
  budget.deadline += GRACE;
  const shortening = SHORTENING.base + SHORTENING.part * Math.min(work, SHORTENING.ofAtMost);
  if (findings.refuted.size > 0) await checkpoints.offer();
  await checkpoints.notice();
  // Shortening changes a run in place, where no vetting sees it.
  const shorteningCost = noCost('shortening', 'main');
  if (!vetted) await shortenRuns(findings, shortening, () => !signal?.aborted, shorteningCost);
  costs.push(shorteningCost, ...second.costs);
  return { findings, stop, reach, safeLength: status.safeLength, outOfScope, costs };
}

/** Settles what needs no search, and gives the claims that the rule cannot prove. The searches can do without either. */
async function prepare(findings: Findings, { rule, deadline, signal }: SearchOptions): Promise<Set<string>> {
  const outOfScope = new Set<string>();
  try {
    if (rule === 'auto') settleTrivial(findings);
    if (rule === 'sets') {
      // This is no part of the searches' work.
      const meter = new Meter(new Budget(deadline));
      await advance(findClaimsBeyondSets(findings, meter, outOfScope), meter.budget, Infinity, () => !signal?.aborted);
    }
  } catch (error) {
    if (!(error instanceof OutOfTime || isExhaustion(error))) findings.budget.faults.add(String(error));
  }
  return outOfScope;
}
