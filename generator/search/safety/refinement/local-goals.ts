// Goals that are about a few machines: receptions and patterns.
import { END, Store } from '../../../sets/store.js';
import { nameProof } from '../../../certificate/name-proof.js';
import { receiverOf } from '../../../semantics/goal.js';
import { projectionOf } from '../../../semantics/projection.js';
import { Meter } from '../../../support/budget.js';
import type { Findings } from '../../findings.js';
import { proveLocally } from './hiding.js';
import { race, type WeightedTask, type Task } from '../../schedule/scheduler.js';
import { type Job, whileOpen } from '../../strategy.js';

/** Proves each goal by itself, hiding as many machines as it can. */
export function hiding({ findings, goals }: Job): Task<undefined> {
  const tasks: WeightedTask<never>[] = goals.map((goal) => ({
    weight: 1,
    task: whileOpen(findings, [goal], proveLocally(findings, goal)),
  }));
  return race(findings.budget, tasks);
}

/** Settles, with one table of one entry, the machines that have no message to refuse. */
export function settleTrivial(findings: Findings): void {
  const { system, budget } = findings;
  const store = new Store(new Meter(budget));
  const goals = findings.goals.filter((goal) => {
    const receiver = receiverOf(goal);
    if (receiver === undefined) return goal.kind === 'unexpected';
    const violations = findings.violationsOf(goal, store);
    return !system.machines[receiver].states.some((_, state) => violations.mayRefuse(receiver, state));
  });
  if (goals.length === 0) return;
  const proof = nameProof({
    projection: projectionOf(system, new Set()),
    store,
    entries: [{ states: [], set: END }],
    goals,
  });
  findings.record({ goals: goals.map(({ id }) => id), proofs: [proof] });
}
