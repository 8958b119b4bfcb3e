import type { Claim } from '../../shared/claims.js';
import type { Run } from '../../shared/documents.js';
import { possibleHeads } from '../automata/contents.js';
import { Store } from '../automata/store.js';
import { type NamedProof, nameProof } from '../certificate/name-proof.js';
import { type Goal, goalsOf } from '../core/goal.js';
import { type Clock, Meter } from '../core/meter.js';
import { type Path, runOf, violatingPrefix } from '../core/run.js';
import type { System } from '../core/system.js';
import { Target } from '../core/target.js';
import { type View, wholeView } from '../core/view.js';
import type { Invariant } from './problem.js';

/** A result of search, as plain data that can cross between threads. The proofs together cover `goals`. */
export type Finding = { run: Run } | { goals: number[]; proofs: NamedProof[] };

/** What one thread knows to be settled. Every search on it reports here. */
export class Board {
  readonly goals: Goal[];
  readonly whole: View;
  readonly findings: Finding[] = [];
  readonly proved = new Set<number>();
  readonly refuted = new Set<string>();
  /** The total size of the proofs found. */
  size = 0;

  constructor(
    readonly system: System,
    claims: Claim[],
    readonly clock: Clock,
  ) {
    this.goals = goalsOf(system, claims);
    this.whole = wholeView(system);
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
      const prefix = violatingPrefix(path, new Target(other, this.whole, store));
      if (prefix) this.record({ run: runOf(this.system, other.claim, prefix) });
    }
  };

  /** Takes an invariant, with every other goal that it happens to exclude. */
  prove(invariant: Invariant): void {
    const plain = !invariant.priorities && !invariant.view.synchronous.includes(true);
    const own = new Set(invariant.goals);
    const goals = plain
      ? this.goals.filter((goal) => own.has(goal) || (!this.refuted.has(goal.claim) && excludes(invariant, goal)))
      : invariant.goals;
    this.record({ goals: goals.map(({ id }) => id), proofs: [nameProof({ ...invariant, goals })] });
  }
}

function excludes({ view, store, entries }: Invariant, goal: Goal): boolean {
  const target = new Target(goal, view, store);
  return entries.every(({ states, set }) => {
    store.meter.spend(3);
    return !target.witness(states, set, () => possibleHeads(store, set, view.channels.length));
  });
}
