import { difference, union, unionOf } from '../../automata/combine.js';
import { type ContentSet, NONE } from '../../automata/store.js';
import type { FoldedStage } from '../../certificate/folded.js';
import type { FoldedWays } from '../../invariant/folded-ways.js';
import { restrictLength } from '../../automata/contents.js';
import { watchedBy } from '../../invariant/target.js';
import type { Goal } from '../../model/goal.js';
import type { Task } from '../scheduler.js';
import { type Chain, Chains } from './chains.js';
import { endOf, settle, unboundedPlaces } from './settling.js';

/** From states with little under way, most targets can be reached with at most this many messages in a channel. */
const SHORT = 2;

/** Ranks for one folded set. Each goal's stage starts where the last one ended, so later ones have few states to rank. */
export class FoldedRanks {
  private readonly stages: FoldedStage[] = [];
  private prepared: { chains: Chains; regions: ContentSet[] } | undefined;

  constructor(
    private readonly folded: FoldedWays,
    private readonly whole: ContentSet,
  ) {}

  /** The stages up to the last that serves one of the goals that are `wanted`, with only those goals. */
  stagesFor(wanted: (goal: Goal) => boolean): FoldedStage[] {
    const stages = this.stages.map((stage) => ({ ...stage, goals: stage.goals.filter(wanted) }));
    return stages.slice(0, 1 + stages.findLastIndex(({ goals }) => goals.length > 0));
  }

  /** Adds a stage for a goal, or else gives the states of the set from which its target cannot be reached. */
  *rank(goal: Goal): Task<ContentSet | undefined> {
    const { folded, stages, whole } = this;
    const { store } = folded;
    const { chains, regions } = (this.prepared ??= yield* this.prepare());
    const start = stages.length > 0 ? endOf(stages.at(-1)!) : whole;
    const targets = folded.of(goal).map((way) => folded.restriction(way));
    const lists = chains.nearestFirst(watchedBy(goal, folded.folding.whole));
    let chain: Chain = [];
    for (const region of regions) {
      chain = [
        {
          set: unionOf(
            store,
            targets.map((restrict) => restrict(region)),
          ),
        },
      ];
      if (!(yield* chains.extend(chain, lists, region, start))) continue;
      const route = yield* chains.descend(chain, start);
      // An exit must lie within one alternative.
      const parts = goal.alternatives ? targets.map((restrict) => restrict(route.end)) : [route.end];
      let exit = NONE;
      const exits = new Set(parts.map((part) => (exit = union(store, exit, part))));
      exits.delete(NONE);
      stages.push({ chain: yield* chains.chainOf(route, [...exits]), goals: [goal] });
      return undefined;
    }
    return difference(store, whole, chain.at(-1)!.set);
  }

  /** Adds the stages that all goals share, and gives the sets in which to look for their targets, the smaller first. */
  private *prepare(): Task<{ chains: Chains; regions: ContentSet[] }> {
    const { folded, whole } = this;
    const chains = new Chains(folded);
    const unbounded = unboundedPlaces(folded.store, whole);
    const short = unbounded.reduce((set, place) => restrictLength(folded.store, set, place, SHORT + 1, false), whole);
    for (const stage of yield* settle(chains, whole)) this.stages.push(stage);
    return { chains, regions: [...new Set([short, whole])] };
  }
}
