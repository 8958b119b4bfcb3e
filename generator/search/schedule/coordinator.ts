// The second thread as the main one sees it: when it starts, how much work it gets, and what it has reported.
import type { Finding } from '../../certificate/finding.js';
import type { Findings } from '../findings.js';
import { needsSecondThread } from './portfolio.js';
import type { RoundReport, SecondThread, ThreadSetup } from './rounds.js';
import { startSecondThread } from './second-thread.js';
import type { SearchCost } from './stats.js';
import type { SaturationStatus } from '../strategy.js';
import { SECOND_THREAD, TURNS } from './tuning.js';

export class Coordinator {
  readonly status: SaturationStatus = { leading: false, safeLength: 0 };
  ended: boolean;
  exhausted = false;
  late = false;
  costs: SearchCost[] = [];
  private thread: SecondThread | undefined;
  private pending: Promise<RoundReport> | undefined;
  /** The findings of the round that is under way. They count only once it ends, however early they come. */
  private readonly arrived: Finding[] = [];
  /** The main thread's refunds, and its work when they last grew. */
  private headway = { refunded: 0, work: 0 };

  constructor(
    private readonly findings: Findings,
    private readonly setup: ThreadSetup,
    private readonly useWorker: boolean,
  ) {
    this.ended = !needsSecondThread(setup.rule, findings.system);
  }

  /** The main thread has done `work`, and is about to do a `round` more. */
  beginRound(work: number, round: number): void {
    const { proved, refuted, budget, system } = this.findings;
    if (work < SECOND_THREAD.undisturbed && budget.refunded > this.headway.refunded)
      this.headway = { refunded: budget.refunded, work };
    const alone = system.machines.length > 2 ? SECOND_THREAD.start : SECOND_THREAD.startIfTwoParty;
    this.pending = undefined;
    if (this.ended || work < this.headway.work + alone) return;
    this.thread ??= startSecondThread(this.setup, this.useWorker, (finding) => this.arrived.push(finding));
    const pace = this.status.leading ? SECOND_THREAD.paceIfLeading : SECOND_THREAD.pace;
    this.pending = this.thread.run({ proved, refuted, work: pace * round });
    // The search may end without waiting for the report, and then a failure to make it is of no account.
    this.pending.catch(() => undefined);
  }

  async endRound(tooLate: () => boolean): Promise<void> {
    const report = this.pending && (await unless(tooLate, this.pending));
    if (!report) return;
    this.takeFindings();
    for (const fault of report.faults) this.findings.budget.faults.add(fault);
    this.status.leading = report.status.leading && !report.ended;
    this.status.safeLength = Math.max(this.status.safeLength, report.status.safeLength);
    if (report.costs.length > 0) this.costs = report.costs;
    this.ended = report.ended;
    this.exhausted ||= report.exhausted;
    this.late ||= report.late;
  }

  /** Records what has arrived. Only a search that is cut short may do so in the middle of a round. */
  takeFindings(): void {
    for (const finding of this.arrived.splice(0)) this.findings.record(finding);
  }

  stop(): void {
    this.thread?.stop();
  }
}

/** Waits for a promise, but not once it is too late. */
async function unless<T>(tooLate: () => boolean, promise: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const givenUp = new Promise<undefined>((resolve) => {
    timer = setInterval(() => tooLate() && resolve(undefined), TURNS.pauseAfter);
  });
  try {
    return await Promise.race([promise, givenUp]);
  } finally {
    clearInterval(timer);
  }
}
