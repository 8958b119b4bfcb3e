// Tests a reachable set against safety goals.
import { remaindersOf } from '../../../sets/remainders.js';
import { type ContentSet, NONE } from '../../../sets/store.js';
import { besidesIdle, blockedChain, type Link } from '../../../invariant/blocked-chain.js';
import type { Way } from '../../../invariant/conditions.js';
import { firstPlace, type FoldedWays } from '../../../invariant/folded-ways.js';
import { type Goal, isBlocking } from '../../../semantics/goal.js';
import { WORK } from '../../../support/costs.js';
import type { Task } from '../../schedule/scheduler.js';

/** Finds the violations of safety goals in one folded set. */
export class Exclusion {
  /** Once a blocking goal has been asked about. */
  blocked: Link[] | undefined;
  private readonly remainders = new Map<ContentSet, ContentSet[][]>();

  constructor(
    private readonly folded: FoldedWays,
    private readonly set: ContentSet,
  ) {}

  /** If the goal has violations, a function that gives some of them. */
  *violations(goal: Goal): Task<(() => ContentSet) | undefined> {
    const { folded } = this;
    if (isBlocking(goal)) this.blocked ??= yield* blockedChain(folded, this.set);
    const set = isBlocking(goal) ? this.blocked!.at(-1)!.set : this.set;
    if (set === NONE) return undefined;
    for (const way of isBlocking(goal) ? besidesIdle(folded, goal) : folded.of(goal)) {
      const restrict = folded.restriction(way);
      // There may be thousands of goals, so each is tried only from where its first condition stands.
      if (this.remaindersAt(set, way).some((node) => restrict(node) !== NONE)) return () => restrict(set);
      if (folded.store.meter.due()) yield;
    }
    return undefined;
  }

  private remaindersAt(set: ContentSet, way: Way): ContentSet[] {
    const { store, folding } = this.folded;
    if (!this.remainders.has(set)) this.remainders.set(set, remaindersOf(store, set, folding.channels.length));
    const nodes = this.remainders.get(set)![firstPlace(way)] ?? [set];
    store.meter.spend(WORK.testEntry(nodes.length));
    return nodes;
  }
}
