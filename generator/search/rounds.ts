import { selectClaims } from '../../shared/claims.js';
import type { Protocol } from '../../shared/protocol.js';
import { Budget, OutOfTime } from '../support/budget.js';
import { compile } from '../model/system.js';
import { Board } from './findings.js';
import { type Finding } from '../certificate/finding.js';
import { Portfolio, type Rule } from './portfolio.js';
import { race, type Task } from './scheduler.js';

export interface LaneSetup {
  protocol: Protocol;
  claims: readonly string[] | undefined;
  rule: Rule;
  deadline: number;
}

/** What is settled elsewhere, and how much work to do. */
export interface LaneOrder {
  proved: Set<number>;
  refuted: Set<string>;
  work: number;
}

export interface LaneReport {
  findings: Finding[];
  /** Whether no search is left. */
  ended: boolean;
  exhausted: boolean;
  late: boolean;
}

/** Runs a task for about this much work, or until it is not wanted. Says whether it has ended. */
export function advance(task: Task<unknown>, clock: Budget, work: number, wanted: () => boolean): boolean {
  const limit = clock.work + work;
  try {
    while (clock.work < limit && wanted()) if (task.next().done) return true;
    return false;
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    clock.late = true;
    return true;
  }
}

/** The secondary searches, with a board of their own. What they report depends only on the orders that they get. */
export function secondaryLane({ protocol, claims, rule, deadline }: LaneSetup): (order: LaneOrder) => LaneReport {
  const clock = new Budget(deadline);
  const board = new Board(compile(protocol), selectClaims(protocol, claims), clock);
  const task = race(clock, new Portfolio(board, rule).secondary());
  return ({ proved, refuted, work }) => {
    for (const id of proved) board.proved.add(id);
    for (const claim of refuted) board.refuted.add(claim);
    const ended = advance(task, clock, work, () => true);
    return { findings: board.findings.splice(0), ended, exhausted: clock.exhausted, late: clock.late };
  };
}
