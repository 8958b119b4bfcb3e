// What a reachable set says of the goals.
import { withLoose } from '../../../sets/remainders.js';
import type { ContentSet } from '../../../sets/store.js';
import { nameFolded } from '../../../certificate/folded.js';
import { FoldedWays } from '../../../invariant/folded-ways.js';
import { unfold } from '../../../invariant/unfold.js';
import { type Goal, isBlocking, isLive } from '../../../semantics/goal.js';
import { type Path, runOf, Simulation } from '../../../semantics/run.js';
import type { System } from '../../../semantics/system.js';
import { groupBy } from '../../../support/group-by.js';
import type { Findings } from '../../findings.js';
import { race, type Task, whilst, within } from '../../schedule/scheduler.js';
import { refuteAt } from '../../recovery/hangs.js';
import { Exclusion } from './exclusion.js';
import { FoldedRanks, type Unranked } from '../../recovery/folded/ranks.js';
import type { Reachable } from './reachable.js';
import { traceTo } from './trace.js';
import { SATURATION } from '../../schedule/tuning.js';

/** Gives a path to a violation that rests on a loose message, if it meets one. */
export function* decide(findings: Findings, goals: Goal[], reachable: Reachable): Task<Path | undefined> {
  const decision = new Decision(findings, reachable);
  const claims = [...groupBy(goals, ({ claim }) => claim).values()];
  for (const parts of claims.filter(([goal]) => !isLive(goal))) {
    const impossible = yield* decision.exclude(parts);
    if (impossible) return impossible;
  }
  if (reachable.truncated) return undefined;
  for (const parts of claims.filter(([goal]) => isLive(goal))) {
    // Writing a proof out is costly, so what has been shown is reported only if the next claim takes a while.
    const ranking = { weight: 1, task: decision.rank(parts) };
    yield* race(findings.budget, [ranking, { weight: 1, delay: SATURATION.beforeReport, task: decision.report() }]);
  }
  yield* decision.report();
  return undefined;
}

class Decision {
  private readonly excluded: Goal[] = [];
  private readonly exclusion: Exclusion;
  private readonly ranks: FoldedRanks;

  constructor(
    private readonly findings: Findings,
    private readonly reachable: Reachable,
  ) {
    const folded = new FoldedWays(reachable.folding, reachable.store);
    this.exclusion = new Exclusion(folded, reachable.set);
    this.ranks = new FoldedRanks(folded, reachable.set);
  }

  /** Takes the parts of a safety claim, even those proved elsewhere, so that one proof can take the place of many. */
  *exclude(parts: Goal[]): Task<Path | undefined> {
    const { findings } = this;
    let traced = false;
    for (const goal of parts.some(findings.isOpen) ? parts : []) {
      if (findings.refuted.has(goal.claim)) break;
      const violations = yield* this.exclusion.violations(goal);
      if (!violations) this.excluded.push(goal);
      if (!violations || traced || !findings.isOpen(goal)) continue;
      traced = true;
      const path = yield* this.trace(violations());
      if (path && !isPossible(findings.system, path)) return path;
      if (path) findings.refute(goal, path);
    }
    return undefined;
  }

  /** Takes the parts of a live claim in the order of their places, so that each target is near the one before. */
  *rank(parts: Goal[]): Task<true> {
    const { findings } = this;
    const { folding } = this.reachable;
    const placeOf = ({ machine, channel }: Goal): number =>
      machine !== undefined ? folding.placeOf[machine] : channel !== undefined ? folding.channelHere[channel] : 0;
    for (const goal of parts.toSorted((a, b) => placeOf(a) - placeOf(b))) {
      for (const short of [true, false]) {
        const unranked = yield* whilst(() => findings.isOpen(goal), this.ranks.rank(goal, short));
        if (unranked) yield* whilst(() => findings.isOpen(goal), this.refute(goal, unranked));
        if (!unranked || unranked.closed) break;
      }
    }
    return true;
  }

  private *refute(goal: Goal, { set, closed }: Unranked): Task<undefined> {
    const { folding, store } = this.reachable;
    const path = yield* this.trace(set);
    if (!path) return undefined;
    if (closed) {
      const run = { ...runOf(this.findings.system, goal.claim, path), part: goal.part };
      this.findings.record({ run, afterwards: nameFolded({ folding, store, set, goals: [] }) });
    } else {
      yield* refuteAt(this.findings, goal, path, SATURATION.hangWork);
    }
    return undefined;
  }

  *report(): Task<undefined> {
    this.record();
    yield;
    return undefined;
  }

  /** Reports one proof of all that has been shown, if that settles something. It makes the one before needless. */
  private record(): void {
    const { findings } = this;
    const { folding, store, set, loose } = this.reachable;
    const stands = ({ claim }: Goal): boolean => !findings.refuted.has(claim);
    const goals = this.excluded.filter(stands);
    const stages = this.ranks.stagesFor(stands);
    const covered = [...goals, ...stages.flatMap((stage) => stage.goals)];
    if (!covered.some(findings.isOpen)) return;
    const table = withLoose(store, set, loose);
    // Ranks need version 2 anyway, and would not share a plain table.
    const plain = findings.goals.some(isLive) ? undefined : unfold(folding, store, table);
    if (plain) return findings.prove({ ...plain, projection: findings.whole, goals });
    const blocked = goals.some(isBlocking) ? this.exclusion.blocked : undefined;
    const proof = nameFolded({ folding, store, set: table, goals, blocked, stages });
    findings.record({ goals: covered.map(({ id }) => id), proofs: [proof] });
  }

  private trace(violations: ContentSet): Task<Path | undefined> {
    const { reachable } = this;
    return within(
      this.findings.budget,
      reachable.enlarged ? SATURATION.doubtfulTrace : Infinity,
      traceTo(reachable, violations),
    );
  }
}

function isPossible(system: System, { start, steps }: Path): boolean {
  const simulation = new Simulation(system, start);
  for (const step of steps) {
    if (!simulation.allows(step)) return false;
    simulation.apply(step);
  }
  return true;
}
