// The searches of the second thread, which run in rounds of counted work.
import type { Claim } from '../../../shared/claims.js';
import type { Protocol } from '../../../shared/protocol.js';
import type { Finding } from '../../certificate/finding.js';
import { compile } from '../../semantics/system.js';
import { Budget, MEMORY } from '../../support/budget.js';
import { Findings } from '../findings.js';
import { searchesOf } from './portfolio.js';
import { advance, race, type Task } from './scheduler.js';
import type { SearchCost } from './stats.js';
import type { Rule, SaturationStatus } from '../strategy.js';

export interface ThreadSetup {
  protocol: Protocol;
  claims: Claim[];
  rule: Rule;
  deadline: number;
  /** Whether the checker sees each finding before it counts. */
  vetted: boolean;
}

/** What is settled elsewhere, and how much work to do. */
export interface RoundOrder {
  proved: Set<number>;
  refuted: Set<string>;
  work: number;
}

export interface RoundReport {
  status: SaturationStatus;
  /** Whether no search is left. */
  ended: boolean;
  exhausted: boolean;
  late: boolean;
  faults: string[];
  /** What each search has cost in all rounds so far. */
  costs: SearchCost[];
}

/** What a worker posts. */
export type WorkerMessage = { finding: Finding } | { report: RoundReport };

export interface SecondThread {
  run(order: RoundOrder): Promise<RoundReport>;
  stop(): void;
}

/**
 * The second thread's searches, with findings of their own. What they report depends only on the orders that they get.
 * Each finding goes to `onFinding` at once, so that it outlasts a round that never ends.
 */
export function secondSearches(setup: ThreadSetup, onFinding: (finding: Finding) => void): SecondThread {
  const { protocol, claims, rule, deadline, vetted } = setup;
  const budget = new Budget(deadline, MEMORY.second);
  const findings = new Findings(compile(protocol), claims, budget, rule !== 'auto', vetted ? protocol : undefined);
  const status: SaturationStatus = { leading: false, safeLength: 0 };
  function passOn(): void {
    for (const finding of findings.list.splice(0)) onFinding(finding);
  }
  const costs: SearchCost[] = [];
  const task = afterEachTurn(passOn, race(budget, searchesOf('second', rule, { findings, status }, costs)));
  let stopped = false;
  /** The work ordered so far. A step that overruns one round is charged to the next. */
  let allowed = 0;
  return {
    async run({ proved, refuted, work }) {
      for (const id of proved) findings.proved.add(id);
      for (const claim of refuted) findings.refuted.add(claim);
      // A long round is for the search that leads, and ends with it.
      const { leading } = status;
      const ended = await advance(
        task,
        budget,
        (allowed += work) - budget.work,
        () => !stopped && (status.leading || !leading),
      );
      allowed = Math.min(allowed, budget.work);
      return {
        status: { ...status },
        ended,
        exhausted: budget.exhausted,
        late: budget.late,
        faults: [...budget.faults],
        costs: structuredClone(costs),
      };
    },
    stop() {
      stopped = true;
    },
  };
}

/** Runs `action` after each turn of a task, even the one in which time runs out. */
function* afterEachTurn(action: () => void, task: Task<unknown>): Task {
  try {
    while (!task.next().done) {
      action();
      yield;
    }
  } finally {
    action();
  }
}
