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
  private stages: FoldedStage[] | undefined;
  private readonly chains: Chains;
  private readonly regions: ContentSet[];

  constructor(
    private readonly folded: FoldedWays,
    private readonly whole: ContentSet,
  ) {
    const { store } = folded;
    this.chains = new Chains(folded);
    const short = unboundedPlaces(store, whole).reduce(
      (set, place) => restrictLength(store, set, place, SHORT + 1, false),
      whole,
    );
    this.regions = [...new Set([short, whole])];
  }

  /** The stages up to the last that serves one of the goals that are `wanted`, with only those goals. */
  stagesFor(wanted: (goal: Goal) => boolean): FoldedStage[] {
    const stages = (this.stages ?? []).map((stage) => ({ ...stage, goals: stage.goals.filter(wanted) }));
    return stages.slice(0, 1 + stages.findLastIndex(({ goals }) => goals.length > 0));
  }

  /** Adds a stage for a goal, or else gives the states of the set from which its target cannot be reached. */
  *rank(goal: Goal): Task<ContentSet | undefined> {
    const { folded, chains, whole } = this;
    const { store } = folded;
    const stages = (this.stages ??= yield* settle(chains, whole));
    const start = stages.length > 0 ? endOf(stages.at(-1)!) : whole;
    const targets = folded.of(goal).map((way) => folded.restriction(way));
    const lists = chains.nearestFirst(watchedBy(goal, folded.folding.whole));
    let chain: Chain = [];
    for (const region of this.regions) {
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
}
