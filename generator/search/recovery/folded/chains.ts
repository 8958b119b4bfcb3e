// The two ways to order the states of a folded table: backwards from a target, and forwards along chosen steps.
import { Stepper } from '../../../sets/actions.js';
import { difference, intersection, isSubset, union } from '../../../sets/combine.js';
import { type ContentSet, NONE, type Store } from '../../../sets/store.js';
import type { FoldedStage } from '../../../certificate/folded.js';
import type { FoldedWays } from '../../../invariant/folded-ways.js';
import { type Action, actionsOf } from '../../../semantics/folding.js';
import { type MachineId, RECEIVE } from '../../../semantics/system.js';
import type { Task } from '../../schedule/scheduler.js';
import { FOLDED_RANKS } from '../../schedule/tuning.js';

export type Chain = FoldedStage['chain'];

/** Sets one after the other. Each of a set's states is in the next, or its action leads there. */
export type Route = { legs: { set: ContentSet; action: Action }[]; end: ContentSet };

export class Chains {
  readonly actions: Action[][];
  private readonly store: Store;
  readonly stepper: Stepper;

  constructor(readonly folded: FoldedWays) {
    const { folding, store } = folded;
    this.store = store;
    this.stepper = new Stepper(folding, store);
    this.actions = folding.machines.map((_, machine) => actionsOf(folding, machine));
  }

  /**
   * Lengthens a chain by the states of `region` from which an action leads into it, until it holds `wanted`. Says whether
   * it came to that. Each list of actions is used up before the next.
   */
  *extend(chain: Chain, lists: Action[][], region: ContentSet, wanted: ContentSet, sweeps = Infinity): Task<boolean> {
    const { store } = this;
    let set = chain.at(-1)?.set ?? NONE;
    if (isSubset(store, wanted, set)) return true;
    for (let [sweep, before] = [0, NONE]; sweep < sweeps && set !== before; sweep++) {
      before = set;
      for (const list of lists) {
        for (let [round, earlier] = [0, NONE]; round < FOLDED_RANKS.localRounds && set !== earlier; round++) {
          earlier = set;
          for (const action of list) {
            const grown = union(store, set, intersection(store, region, this.stepper.before(set, action)));
            if (store.meter.due()) yield;
            if (grown === set) continue;
            chain.push({ set: (set = grown), action });
            if (isSubset(store, wanted, set)) return true;
          }
        }
      }
    }
    return false;
  }

  /** Lets some states of a route's end take an action, which must be possible in all of them. */
  advance(route: Route, moving: ContentSet, action: Action): void {
    if (moving === NONE) return;
    const { store } = this;
    route.legs.push({ set: route.end, action });
    route.end = union(store, difference(store, route.end, moving), this.stepper.after(moving, action));
  }

  /** The route of some states down a chain that holds them. It leaves out what they do not pass through. */
  *descend(chain: Chain, start: ContentSet): Task<Route> {
    const route: Route = { legs: [], end: start };
    for (let at = chain.length - 1; chain[at].action; at--) {
      this.advance(route, difference(this.store, route.end, chain[at - 1].set), chain[at].action!);
      if (this.store.meter.due()) yield;
    }
    return route;
  }

  /** A route as a chain. `exits` must end with the route's end. */
  *chainOf({ legs }: Route, exits: ContentSet[]): Task<Chain> {
    const chain: Chain = exits.map((set) => ({ set }));
    for (const { set, action } of legs.toReversed()) {
      const grown = union(this.store, chain.at(-1)!.set, set);
      if (grown !== chain.at(-1)!.set) chain.push({ set: grown, action });
      if (this.store.meter.due()) yield;
    }
    return chain;
  }

  /** The actions of all machines, by machine: these first, then those that they wait for, and so on. */
  nearestFirst(first: MachineId[]): Action[][] {
    const { channels, machines } = this.folded.folding;
    const order = new Set(first);
    for (const machine of order) {
      for (const { move } of this.actions[machine].map(({ step }) => step)) {
        const channel = channels[move.channel];
        const awaited = move.kind === RECEIVE ? channel.writers : channel?.capacity < Infinity ? channel.readers : [];
        for (const other of awaited) order.add(other);
      }
    }
    return [...new Set([...order, ...machines.keys()])].map((machine) => this.actions[machine]);
  }
}
