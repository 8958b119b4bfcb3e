import { type ContentSet, END, NONE, type Store } from '../../automata/store.js';
import { besidesIdle, blockedChain, type Link } from '../../invariant/blocked-chain.js';
import type { Way } from '../../invariant/conditions.js';
import { firstPlace, type FoldedWays } from '../../invariant/folded-ways.js';
import { type Goal, isBlocking } from '../../model/goal.js';
import { WORK } from '../../support/costs.js';
import type { Task } from '../scheduler.js';

/** Finds the violations of safety goals in one folded set. */
export class Exclusion {
  /** Once a blocking goal has been asked about. */
  blocked: Link[] | undefined;
  private readonly remainders = new Map<ContentSet, ContentSet[][]>();

  constructor(
    private readonly folded: FoldedWays,
    private readonly set: ContentSet,
  ) {}

  /** Some of the goal's violations, unless there are none. */
  *violations(goal: Goal): Task<ContentSet> {
    const { folded } = this;
    if (isBlocking(goal)) this.blocked ??= yield* blockedChain(folded, this.set);
    const set = isBlocking(goal) ? this.blocked!.at(-1)!.set : this.set;
    if (set === NONE) return NONE;
    for (const way of isBlocking(goal) ? besidesIdle(folded, goal) : folded.of(goal)) {
      const restrict = folded.restriction(way);
      // There may be thousands of goals, so each is tried only from where its first condition stands.
      if (this.remaindersAt(set, way).some((node) => restrict(node) !== NONE)) return restrict(set);
      if (folded.store.meter.due()) yield;
    }
    return NONE;
  }

  private remaindersAt(set: ContentSet, way: Way): ContentSet[] {
    const { store, folding } = this.folded;
    if (!this.remainders.has(set)) this.remainders.set(set, remaindersOf(store, set, folding.channels.length));
    const nodes = this.remainders.get(set)![firstPlace(way)] ?? [set];
    store.meter.spend(WORK.testEntry(nodes.length));
    return nodes;
  }
}

/** For each place, the sets that can remain once those before it have been read. */
function remaindersOf(store: Store, set: ContentSet, places: number): ContentSet[][] {
  const remainders = [[set]];
  for (let place = 0; place + 1 < places; place++) {
    const reached = new Set(remainders[place]);
    for (const node of reached) {
      if (node === END || store.channelOf(node) !== place) continue;
      store.meter.spend(WORK.unfoldNode(store.degree(node)));
      reached.add(store.nextOf(node));
      for (let edge = 0; edge < store.degree(node); edge++) reached.add(store.targetAt(node, edge));
    }
    remainders.push([...reached].filter((node) => node !== NONE && store.channelOf(node) > place));
  }
  return remainders;
}
