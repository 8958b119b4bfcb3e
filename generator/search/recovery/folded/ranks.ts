// Live goals over a folded table: a stage of ranks for each goal, or the states that have no way to its target.
import { difference, union, unionOf } from '../../../sets/combine.js';
import { type ContentSet, NONE } from '../../../sets/store.js';
import type { FoldedStage } from '../../../certificate/folded.js';
import type { FoldedWays } from '../../../invariant/folded-ways.js';
import { restrictLength } from '../../../sets/contents.js';
import { watchedBy } from '../../../invariant/target.js';
import type { Goal } from '../../../semantics/goal.js';
import type { Task } from '../../schedule/scheduler.js';
import { type Chain, Chains } from './chains.js';
import { Router } from './router.js';
import { leadTo } from './forward-routes.js';
import { countOf, endOf, sharedStages, unboundedPlaces } from './shared-stages.js';
import { FOLDED_RANKS } from '../../schedule/tuning.js';

/** States that may be hangs. If they are `closed`, no step leaves them and none is in the target. */
export type Unranked = { set: ContentSet; closed: boolean };

/** Ranks for one folded set. Each goal's stage starts where the last one ended, so later ones have few states to rank. */
export class FoldedRanks {
  private readonly stages: FoldedStage[] = [];
  private prepared: { router: Router; bounded: ContentSet } | undefined;

  constructor(
    private readonly folded: FoldedWays,
    private readonly whole: ContentSet,
  ) {}

  /** The stages up to the last that serves one of the goals that are `wanted`, with only those goals. */
  stagesFor(wanted: (goal: Goal) => boolean): FoldedStage[] {
    const stages = this.stages.map((stage) => ({ ...stage, goals: stage.goals.filter(wanted) }));
    return stages.slice(0, 1 + stages.findLastIndex(({ goals }) => goals.length > 0));
  }

  /**
   * Adds a stage for a goal, or else gives the states from which it found no way to the target. If the way is to keep the
   * channels `short`, that is only a suspicion. Otherwise they are all the states of the set that have none.
   */
  *rank(goal: Goal, short: boolean): Task<Unranked | undefined> {
    const { folded, stages, whole } = this;
    const { store } = folded;
    const { router, bounded } = (this.prepared ??= yield* this.prepare());
    const { chains } = router;
    const start = stages.length > 0 ? endOf(stages.at(-1)!) : whole;
    const targets = folded.of(goal).map((way) => folded.restriction(way));
    const arrived = (set: ContentSet): ContentSet =>
      unionOf(
        store,
        targets.map((restrict) => restrict(set)),
      );
    const watched = watchedBy(goal, folded.folding.whole);
    const few = short && countOf(store, start) <= FOLDED_RANKS.fewStates;
    let route = few ? yield* leadTo(router, start, watched, arrived) : undefined;
    if (!route) {
      const region = short ? bounded : whole;
      const chain: Chain = [{ set: arrived(region) }];
      if (!(yield* chains.extend(chain, chains.nearestFirst(watched), region, start))) {
        const closed = region === whole;
        return { set: difference(store, closed ? whole : start, chain.at(-1)!.set), closed };
      }
      route = yield* chains.descend(chain, start);
    }
    // An exit must lie within one alternative.
    const parts = goal.alternatives ? targets.map((restrict) => restrict(route.end)) : [route.end];
    let exit = NONE;
    const exits = new Set(parts.map((part) => (exit = union(store, exit, part))));
    exits.delete(NONE);
    stages.push({ chain: yield* chains.chainOf(route, [...exits]), goals: [goal] });
    return undefined;
  }

  /** Adds the stages that all goals share, and gives the part of the set in which the channels are short. */
  private *prepare(): Task<{ router: Router; bounded: ContentSet }> {
    const { folded, whole } = this;
    const router = new Router(new Chains(folded));
    const unbounded = unboundedPlaces(folded.store, whole);
    const bounded = unbounded.reduce(
      (set, place) => restrictLength(folded.store, set, place, FOLDED_RANKS.short + 1, false),
      whole,
    );
    for (const stage of yield* sharedStages(router, whole)) this.stages.push(stage);
    return { router, bounded };
  }
}
