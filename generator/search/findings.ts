// The record of proofs and runs, through which searches learn of one another's results.
import type { Claim } from '../../shared/claims.js';
import type { Protocol } from '../../shared/protocol.js';
import { possibleHeads } from '../sets/contents.js';
import { Store } from '../sets/store.js';
import type { Finding } from '../certificate/finding.js';
import { nameProof } from '../certificate/name-proof.js';
import { faultIn } from '../certificate/vet.js';
import type { Invariant } from '../invariant/invariant.js';
import { violatingPrefixes, Violations } from '../invariant/violations.js';
import { type Goal, goalsOf, isLive, isToldByHeads } from '../semantics/goal.js';
import { type Projection, wholeProjection } from '../semantics/projection.js';
import { type Path, runOf } from '../semantics/run.js';
import type { System } from '../semantics/system.js';
import { type Budget, Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';

/** What one thread knows to be settled. Every search on it reports here. */
export class Findings {
  readonly goals: Goal[];
  readonly whole: Projection;
  readonly list: Finding[] = [];
  readonly proved = new Set<number>();
  readonly refuted = new Set<string>();
  /** The total size of the proofs found. */
  size = 0;
  /** The name of the search whose turn it is. */
  finder = 'set-up';

  constructor(
    readonly system: System,
    claims: Claim[],
    readonly budget: Budget,
    /** Whether the rule allows neither priorities nor hiding. */
    readonly plain = false,
    /** If given, the checker sees each finding against this protocol before it counts. */
    private readonly vetAgainst?: Protocol,
  ) {
    this.goals = goalsOf(system, claims);
    this.whole = wholeProjection(system);
  }

  get isVetted(): boolean {
    return this.vetAgainst !== undefined;
  }

  readonly isOpen = (goal: Goal): boolean => !this.proved.has(goal.id) && !this.refuted.has(goal.claim);

  /** A test of whether any of these goals is open. None opens again, so all its calls together read the list once. */
  anyOpen(goals: Goal[]): () => boolean {
    let first = 0;
    return () => {
      while (first < goals.length && !this.isOpen(goals[first])) first++;
      return first < goals.length;
    };
  }

  /** The violations of a goal in the whole protocol. */
  violationsOf(goal: Goal, store = new Store(new Meter(this.budget))): Violations {
    return new Violations(goal, this.whole, store);
  }

  record(finding: Finding): void {
    const fault = this.vetAgainst && faultIn(finding, this.vetAgainst, this.system, this.goals);
    if (fault) return void this.budget.faults.add(fault);
    finding.finder ??= this.finder;
    this.list.push(finding);
    if ('run' in finding) {
      this.refuted.add(finding.run.claim);
      this.size += finding.afterwards?.size ?? 0;
    } else {
      for (const id of finding.goals) this.proved.add(id);
      for (const { size } of finding.proofs) this.size += size;
    }
  }

  /** Takes a run of the whole protocol, which may also pass through violations of the other built-in claims. */
  readonly refute = (goal: Goal, path: Path): void => {
    if (!this.isOpen(goal)) return;
    this.record({ run: runOf(this.system, goal.claim, path) });
    const store = new Store(new Meter(this.budget));
    store.meter.tick(this.goals.length);
    const others = this.goals
      .filter((other) => isToldByHeads(other) && !isLive(other) && this.isOpen(other))
      .map((other) => this.violationsOf(other, store));
    for (const [other, prefix] of violatingPrefixes(this.whole, path, others, store.meter)) {
      if (this.isOpen(other)) this.record({ run: runOf(this.system, other.claim, prefix) });
    }
  };

  /** Takes an invariant, with every other goal that it happens to exclude. */
  prove(invariant: Invariant): void {
    const general = !invariant.priorities && !invariant.projection.synchronous.includes(true);
    const own = new Set(invariant.goals);
    const goals = general
      ? this.goals.filter(
          (goal) => own.has(goal) || (!this.refuted.has(goal.claim) && !isLive(goal) && excludes(invariant, goal)),
        )
      : invariant.goals;
    this.record({ goals: goals.map(({ id }) => id), proofs: [nameProof({ ...invariant, goals })] });
  }
}

function excludes({ projection, store, entries }: Invariant, goal: Goal): boolean {
  const violations = new Violations(goal, projection, store);
  return entries.every(({ states, set }) => {
    store.meter.spend(WORK.testEntry(1));
    return !violations.witness(states, set, () => possibleHeads(store, set, projection.channels.length));
  });
}
