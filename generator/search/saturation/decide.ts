// What a reachable set says of the goals.
import { type ContentSet, NONE } from '../../automata/store.js';
import { nameFolded } from '../../certificate/folded.js';
import { FoldedWays } from '../../invariant/folded-ways.js';
import { type Goal, isBlocking, isLive } from '../../model/goal.js';
import { type Path, runOf, Simulation } from '../../model/run.js';
import type { System } from '../../model/system.js';
import { groupBy } from '../../support/group-by.js';
import type { Findings } from '../findings.js';
import { type Task, whilst, within } from '../scheduler.js';
import { Exclusion } from './exclusion.js';
import { FoldedRanks } from './ranks.js';
import type { Reachable } from './reachable.js';
import { traceTo } from './trace.js';

/** The work for finding a run to a violation that may be made up. */
const DOUBTFUL_TRACE = 1_000_000;

/** Gives a path to a violation that rests on a loose message, if it meets one. */
export function* decide(findings: Findings, goals: Goal[], reachable: Reachable): Task<Path | undefined> {
  const { folding, store, set, enlarged, truncated } = reachable;
  const { isOpen, refuted, budget } = findings;
  const folded = new FoldedWays(folding, store);
  const exclusion = new Exclusion(folded, set);
  const trace = (violations: ContentSet): Task<Path | undefined> =>
    within(budget, enlarged ? DOUBTFUL_TRACE : Infinity, traceTo(reachable, violations));

  // Parts that were proved elsewhere are covered again, so that one proof can take the place of many.
  const excluded: Goal[] = [];
  let impossible: Path | undefined;
  for (const parts of groupBy(
    goals.filter((goal) => !isLive(goal)),
    ({ claim }) => claim,
  ).values()) {
    let doubted = false;
    for (const goal of parts.some(isOpen) ? parts : []) {
      if (refuted.has(goal.claim)) break;
      const violations = yield* exclusion.violations(goal);
      if (violations === NONE) excluded.push(goal);
      if (violations === NONE || doubted || !isOpen(goal)) continue;
      const path = yield* trace(violations);
      doubted = !path || !isPossible(findings.system, path);
      if (doubted) impossible ??= path;
      else findings.refute(goal, path!);
    }
  }
  if (truncated || impossible) return impossible;

  const ranks = new FoldedRanks(folded, set);
  function record(): void {
    const kept = excluded.filter(({ claim }) => !refuted.has(claim));
    const stages = ranks.stagesFor(({ claim }) => !refuted.has(claim));
    const covered = [...kept, ...stages.flatMap((stage) => stage.goals)];
    if (!covered.some(isOpen)) return;
    const blocked = kept.some(isBlocking) ? exclusion.blocked : undefined;
    const proof = nameFolded({ folding, store, set, goals: kept, blocked, stages });
    findings.record({ goals: covered.map(({ id }) => id), proofs: [proof] });
  }
  record();

  // In the order of the places, a goal's target is near that of the one before.
  const placeOf = ({ machine, channel }: Goal): number =>
    machine !== undefined ? folding.placeOf[machine] : channel !== undefined ? folding.channelHere[channel] : 0;
  for (const parts of groupBy(goals.filter(isLive), ({ claim }) => claim).values()) {
    for (const goal of parts.toSorted((a, b) => placeOf(a) - placeOf(b))) {
      const hopeless = yield* whilst(() => isOpen(goal), ranks.rank(goal));
      const path = hopeless && (yield* trace(hopeless));
      if (!path || !isOpen(goal)) continue;
      const afterwards = nameFolded({ folding, store, set: hopeless, goals: [] });
      findings.record({ run: { ...runOf(findings.system, goal.claim, path), part: goal.part }, afterwards });
    }
    record();
  }
  return undefined;
}

function isPossible(system: System, { start, steps }: Path): boolean {
  const simulation = new Simulation(system, start);
  for (const step of steps) {
    if (!simulation.allows(step)) return false;
    simulation.apply(step);
  }
  return true;
}
