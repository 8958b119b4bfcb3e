// Refutations of live goals: a run, and a safety proof that the target cannot be reached from its end.
import type { Refutation } from '../../certificate/finding.js';
import { type NamedProof, nameProof } from '../../certificate/name-proof.js';
import type { Violations } from '../../invariant/violations.js';
import type { Goal } from '../../semantics/goal.js';
import { endOf, type Path, runOf } from '../../semantics/run.js';
import { startingAt, usersOf } from '../../semantics/system.js';
import { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import { groupBy } from '../../support/group-by.js';
import type { Engine, Problem } from '../engine.js';
import { explicit } from '../safety/explicit.js';
import { widening } from '../safety/widening.js';
import { Findings } from '../findings.js';
import { grow } from '../safety/refinement/hiding.js';
import { contained, race, type WeightedTask, type Task, whilst, within } from '../schedule/scheduler.js';
import { bitsOf, type Graph } from './graph.js';
import { coreOf } from './scopes.js';
import { HANG_PROOF } from '../schedule/tuning.js';

/**
 * Decides whether a path of the whole protocol ends in a hang.
 * Gives false if the target can still be reached, and nothing if it cannot tell.
 */
export function* hangAfter(findings: Findings, goal: Goal, path: Path): Task<Refutation | false | undefined> {
  const { system, budget, plain } = findings;
  const { states, content } = endOf(system, path);
  new Meter(budget).spend(
    WORK.startWitnessSearch(states.length + content.length) + WORK.replayStep * path.steps.length,
  );
  // To the engines the target is a violation, which they reach or exclude from the end of the path.
  const onwards = new Findings(startingAt(system, states, content), [], budget);
  const problem: Problem = {
    projection: onwards.whole,
    goals: [goal],
    policy: plain ? undefined : 'drain',
    isOpen: onwards.isOpen,
    violated: () => onwards.refuted.add(goal.claim),
  };
  const search = (engine: Engine): Task<NamedProof | undefined> =>
    contained(budget, function* (meter) {
      const invariant = yield* engine.search(problem, meter);
      return invariant && nameProof(invariant);
    });
  const slower = plain ? search(widening) : contained(budget, () => grow(onwards, [goal], coreOf(system, goal), true));
  const delay = HANG_PROOF.delay + HANG_PROOF.delayPerMessage * content.reduce((sum, { length }) => sum + length, 0);
  const tasks: WeightedTask<NamedProof>[] = [
    { weight: 1, task: search(explicit) },
    { weight: HANG_PROOF.weight, delay, task: slower },
  ];
  if (!plain && goal.alternatives)
    tasks.push({ weight: HANG_PROOF.weight, delay, task: contained(budget, () => excludeByOnePart(onwards, goal)) });
  const afterwards = yield* whilst(() => onwards.isOpen(goal), race(budget, tasks));
  if (afterwards) return { run: { ...runOf(system, goal.claim, path), part: goal.part }, afterwards };
  return onwards.isOpen(goal) ? undefined : false;
}

/** Records the hang, if this much work shows that a path ends in one. Says whether the work was enough to tell. */
export function* refuteAt(findings: Findings, goal: Goal, path: Path, work: number): Task<boolean> {
  const hang = findings.isOpen(goal) && (yield* within(findings.budget, work, hangAfter(findings, goal, path)));
  if (hang) findings.record(hang);
  return hang !== undefined;
}

/** A target that names many machines and channels is often out of reach because of one of them. */
function* excludeByOnePart(onwards: Findings, goal: Goal): Task<NamedProof | undefined> {
  const { system, budget } = onwards;
  const parts = goal.alternatives!.flatMap(({ states, expressions }) => [
    ...[...states.keys()].map((machine) => [machine]),
    ...[...expressions.keys()].map((channel) => usersOf(system.channels[channel])),
  ]);
  const tasks = [...groupBy(parts, (machines) => machines.join()).values()].map(([machines]) => ({
    weight: 1,
    task: grow(onwards, [goal], new Set(machines), false),
  }));
  return yield* race(budget, tasks);
}

/** One look for hangs: at how many of the first states, with about how much work in all, and for which of them. */
interface Look {
  states: number;
  work: number;
  wanted: (goal: Goal, path: Path) => boolean;
  found: (hang: Refutation) => void;
}

/** Looks into the states of a graph that are not seen to lead to a target, the nearest to the start first. */
export class HangCandidates {
  /** For some states, a bit for each target that they have been found to lead to. */
  private readonly cleared = new Map<number, bigint>();

  constructor(
    private readonly findings: Findings,
    private readonly graph: Graph,
    private readonly targets: Violations[],
  ) {}

  *examine(look: Look): Task<undefined> {
    const unreached = yield* this.graph.unreached(this.targets, this.cleared);
    return yield* within(this.findings.budget, look.work, this.tryEach(unreached.slice(0, look.states), look));
  }

  private *tryEach(unreached: bigint[], { work, wanted, found }: Look): Task<undefined> {
    const { findings, graph, targets, cleared } = this;
    for (const [state, missing] of unreached.entries()) {
      if (!missing) continue;
      const path = graph.pathTo(state);
      findings.budget.tick(path.steps.length + targets.length);
      for (const at of bitsOf(missing)) {
        if (!wanted(targets[at].goal, path)) continue;
        const hang = yield* within(findings.budget, work / 2, hangAfter(findings, targets[at].goal, path));
        if (hang === false) cleared.set(state, (cleared.get(state) ?? 0n) | (1n << BigInt(at)));
        if (hang) found(hang);
      }
    }
    return undefined;
  }
}
