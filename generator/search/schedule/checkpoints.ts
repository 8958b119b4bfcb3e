// When a search stops to hand over what it has decided. This goes by the clock, and has no effect on what is found.
import { groupBy } from '../../support/group-by.js';
import type { Findings } from '../findings.js';
import { CHECKPOINTS } from './tuning.js';

/** Whoever keeps the verdicts of a search that is still going on. The search waits for both calls. */
export interface Keeper {
  /** Hears at once that a claim has been decided and is not yet kept. */
  found(): void | Promise<void>;
  keep(findings: Findings): Promise<void>;
}

export class Checkpoints {
  /** The milliseconds that checkpoints have taken. */
  spent = 0;
  /** For each claim that was undecided at the last look, a test of whether it still is. */
  private undecided: (() => boolean)[];
  private unkept = false;
  private readonly started = Date.now();

  constructor(
    private readonly findings: Findings,
    private readonly keeper?: Keeper,
  ) {
    const claims = groupBy(keeper ? findings.goals : [], ({ claim }) => claim);
    this.undecided = [...claims.values()].map((goals) => findings.anyOpen(goals));
  }

  /** Tells the keeper if more claims are decided than it has. */
  async notice(): Promise<void> {
    const before = this.undecided.length;
    this.undecided = this.undecided.filter((isOpen) => isOpen());
    if (this.unkept || this.undecided.length === before) return;
    this.unkept = true;
    await this.keeper?.found();
  }

  /** Also hands them over, unless it is too soon. */
  async offer(): Promise<void> {
    await this.notice();
    const now = Date.now();
    const elapsed = now - this.started;
    if (!this.unkept || elapsed < CHECKPOINTS.firstAfter || this.spent > CHECKPOINTS.mostShare * elapsed) return;
    await this.keeper?.keep(this.findings);
    this.unkept = false;
    this.spent += Date.now() - now;
  }
}
