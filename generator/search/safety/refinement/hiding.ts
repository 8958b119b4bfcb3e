// Abstraction refinement by hiding machines: start from those that a goal mentions, and add the ones that a spurious
// run blames.
import { type NamedProof, nameProof } from '../../../certificate/name-proof.js';
import type { Policy } from '../../../invariant/priorities.js';
import { type Goal, receiverOf } from '../../../semantics/goal.js';
import { hidesMachines, type Projection, projectionOf } from '../../../semantics/projection.js';
import type { Path } from '../../../semantics/run.js';
import type { MachineId } from '../../../semantics/system.js';
import { Meter } from '../../../support/budget.js';
import { WORK } from '../../../support/costs.js';
import { blame, neighbours } from './blame.js';
import type { Engine, Problem } from '../../engine.js';
import { explicit } from '../explicit.js';
import { widening } from '../widening.js';
import type { Findings } from '../../findings.js';
import { contained, race, rewarded, type Task, whilst } from '../../schedule/scheduler.js';
import { REFINEMENT } from '../../schedule/tuning.js';

type Outcome = { proof: NamedProof } | { goal: Goal; path: Path };

/** Runs the engines on one projection, until one of them proves the goals or meets a violation. */
function* attempt(findings: Findings, projection: Projection, goals: Goal[]): Task<Outcome | undefined> {
  const { budget, isOpen } = findings;
  let violation: Outcome | undefined;
  const problem: Problem = { projection, goals, isOpen, violated: (goal, path) => (violation ??= { goal, path }) };
  // One machine alone has no order of moves to choose.
  const prioritised = projection.machines.length > 1;
  function searchWith(engine: Engine, policy: Policy): Task<Outcome | undefined> {
    return contained(budget, function* (meter): Task<Outcome | undefined> {
      const invariant = yield* engine.search({ ...problem, policy: prioritised ? policy : undefined }, meter);
      const complete =
        invariant && !violation && goals.every((goal) => !isOpen(goal) || invariant.goals.includes(goal));
      return complete ? { proof: nameProof(invariant) } : undefined;
    });
  }
  const tasks = [
    { ...REFINEMENT.explicit, task: searchWith(explicit, 'drain') },
    { ...REFINEMENT.widening, task: searchWith(widening, 'symbolic') },
  ];
  return (yield* whilst(() => !violation, race(budget, tasks))) ?? violation;
}

/** Proves goals on a growing set of machines. Without `toTheEnd`, it gives up rather than take in all of them. */
export function* grow(
  findings: Findings,
  goals: Goal[],
  visible: Set<MachineId>,
  toTheEnd: boolean,
): Task<NamedProof | undefined> {
  const { system } = findings;
  while (toTheEnd || visible.size < system.machines.length) {
    const projection = projectionOf(system, visible);
    const size = projection.machines.reduce((sum, { states }) => sum + states.length, 0);
    new Meter(findings.budget).spend(WORK.project(size, system.channels.length));
    const outcome = yield* attempt(findings, projection, goals);
    if (!outcome || 'proof' in outcome) return outcome?.proof;
    if (!hidesMachines(projection)) {
      findings.refute(outcome.goal, outcome.path);
      return undefined;
    }
    const blamed = blame(projection, outcome.goal, outcome.path).filter((machine) => !visible.has(machine));
    if (blamed.length === 0 && !toTheEnd) return undefined;
    // With no one to blame the run is real, and the whole protocol will confirm it.
    const added =
      blamed.length > 0 ? [...new Set(blamed)].slice(0, Math.ceil(visible.size / 2)) : system.machines.keys();
    for (const machine of added) visible.add(machine);
    if (visible.size > REFINEMENT.largeSet)
      for (const machine of neighbours(system, visible, visible.size >> 1)) visible.add(machine);
  }
  return undefined;
}

/** Proves one goal that is about a few machines. */
export function* proveLocally(findings: Findings, goal: Goal): Task<undefined> {
  const receiver = receiverOf(goal);
  const visible = new Set(receiver !== undefined ? [receiver] : goal.states.keys());
  for (const channel of goal.expressions.keys()) {
    if (visible.size === 0) visible.add([...findings.system.channels[channel].writers, 0][0]);
  }
  const proof = yield* rewarded(
    findings.budget,
    grow(findings, [goal], visible.size > 0 ? visible : visible.add(0), true),
  );
  if (proof) findings.record({ goals: [goal.id], proofs: [proof] });
  return undefined;
}
