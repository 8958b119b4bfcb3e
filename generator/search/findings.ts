import type { Claim } from '../../shared/claims.js';
import type { Finding } from '../certificate/finding.js';
import { possibleHeads } from '../automata/contents.js';
import { Store } from '../automata/store.js';
import { nameProof } from '../certificate/name-proof.js';
import { type Goal, goalsOf } from '../model/goal.js';
import { type Budget, Meter } from '../support/budget.js';
import { type Path, runOf } from '../model/run.js';
import { violatingPrefix } from '../invariant/violations.js';
import type { System } from '../model/system.js';
import { Violations } from '../invariant/violations.js';
import { type Projection, wholeProjection } from '../model/projection.js';
import type { Invariant } from '../invariant/invariant.js';

/** What one thread knows to be settled. Every search on it reports here. */
export class Board {
  readonly goals: Goal[];
  readonly whole: Projection;
  readonly findings: Finding[] = [];
  readonly proved = new Set<number>();
  readonly refuted = new Set<string>();
  /** The total size of the proofs found. */
  size = 0;

  constructor(
    readonly system: System,
    claims: Claim[],
    readonly clock: Budget,
  ) {
    this.goals = goalsOf(system, claims);
    this.whole = wholeProjection(system);
  }

  readonly isOpen = (goal: Goal): boolean => !this.proved.has(goal.id) && !this.refuted.has(goal.claim);

  record(finding: Finding): void {
    this.findings.push(finding);
    if ('run' in finding) this.refuted.add(finding.run.claim);
    else {
      for (const id of finding.goals) this.proved.add(id);
      for (const { size } of finding.proofs) this.size += size;
    }
  }

  /** Takes a run of the whole protocol, which may also pass through violations of the other built-in claims. */
  readonly refute = (goal: Goal, path: Path): void => {
    if (!this.isOpen(goal)) return;
    this.record({ run: runOf(this.system, goal.claim, path) });
    const store = new Store(new Meter(this.clock));
    for (const other of this.goals) {
      if (other.kind === 'pattern' || !this.isOpen(other)) continue;
      const prefix = violatingPrefix(path, new Violations(other, this.whole, store));
      if (prefix) this.record({ run: runOf(this.system, other.claim, prefix) });
    }
  };

  /** Takes an invariant, with every other goal that it happens to exclude. */
  prove(invariant: Invariant): void {
    const plain = !invariant.priorities && !invariant.projection.synchronous.includes(true);
    const own = new Set(invariant.goals);
    const goals = plain
      ? this.goals.filter((goal) => own.has(goal) || (!this.refuted.has(goal.claim) && excludes(invariant, goal)))
      : invariant.goals;
    this.record({ goals: goals.map(({ id }) => id), proofs: [nameProof({ ...invariant, goals })] });
  }
}

function excludes({ projection, store, entries }: Invariant, goal: Goal): boolean {
  const target = new Violations(goal, projection, store);
  return entries.every(({ states, set }) => {
    store.meter.spend(3);
    return !target.witness(states, set, () => possibleHeads(store, set, projection.channels.length));
  });
}
