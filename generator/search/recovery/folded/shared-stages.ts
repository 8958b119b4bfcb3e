// Stages that serve every live goal: they lead from the whole table to few states, in which little is under way. No step
// leaves a hang, so any choice of steps will do.
import { reachableNodes } from '../../../sets/contents.js';
import { type ContentSet, END, NONE, type Store, UNBOUNDED } from '../../../sets/store.js';
import type { FoldedStage } from '../../../certificate/folded.js';
import type { Action, Folding, Place } from '../../../semantics/folding.js';
import { RECEIVE } from '../../../semantics/system.js';
import type { Task } from '../../schedule/scheduler.js';
import type { Chains, Route } from './chains.js';
import { drainAll } from './draining.js';
import type { Router } from './router.js';
import { bringAllToRest } from './forward-routes.js';
import { FOLDED_RANKS } from '../../schedule/tuning.js';

export const endOf = (stage: FoldedStage): ContentSet => stage.chain.findLast(({ action }) => !action)!.set;

export function* sharedStages(router: Router, whole: ContentSet): Task<FoldedStage[]> {
  const { chains } = router;
  const { store } = chains.folded;
  const stages = yield* drainAll(chains, whole, unboundedPlaces(store, whole));
  const set = stages.length > 0 ? endOf(stages.at(-1)!) : whole;
  if (unboundedPlaces(store, set).length > 0) return stages;
  const many = chains.folded.folding.machines.length > FOLDED_RANKS.fewMachines;
  const route = yield* sweep(chains, many ? yield* bringAllToRest(router, set) : { legs: [], end: set });
  return route.legs.length === 0
    ? stages
    : [...stages, { chain: yield* chains.chainOf(route, [route.end]), goals: [] }];
}

export function unboundedPlaces(store: Store, set: ContentSet): Place[] {
  const looping = reachableNodes(store, [set]).filter(
    (node) => store.longestWord(node, store.channelOf(node)) === UNBOUNDED,
  );
  return [...new Set(looping.map((node) => store.channelOf(node)))];
}

/** Sweeps through the machines, each of which takes its messages and finishes what it has begun. */
function* sweep(chains: Chains, route: Route): Task<Route> {
  const { folded } = chains;
  const { folding, store } = folded;
  const actions = folding.machineAt.flatMap((machine) =>
    machine < 0 ? [] : sweepActions(folding, chains.actions[machine]),
  );
  const enabled = actions.map((action) => folded.restriction(folded.enabling(action)));
  for (let size = countOf(store, route.end); size > 1;) {
    const before: Route = { legs: route.legs.slice(), end: route.end };
    for (const [at, action] of actions.entries()) {
      chains.advance(route, enabled[at](route.end), action);
      if (store.meter.due()) yield;
    }
    const left = countOf(store, route.end);
    if (!(left < FOLDED_RANKS.worthwhile * size)) return before;
    size = left;
  }
  return route;
}

/** A machine's receives, and then its moves from the states that have none. */
function sweepActions({ machines }: Folding, actions: Action[]): Action[] {
  const receives = actions.filter(({ step }) => step.move.kind === RECEIVE);
  const others = actions.flatMap(({ step, targets }): Action[] => {
    const { moves } = machines[step.move.machine];
    const busy = [...targets].filter(([state]) => moves[state].every(({ kind }) => kind !== RECEIVE));
    return busy.length > 0 ? [{ step, targets: new Map(busy) }] : [];
  });
  return [...receives, ...others];
}

/** The size of a set, or NaN if it is infinite. */
export function countOf(store: Store, set: ContentSet): number {
  const counts = new Map([
    [NONE, 0],
    [END, 1],
  ]);
  for (const node of reachableNodes(store, [set])) {
    const rests = [store.nextOf(node), ...store.successors(node).map(([, rest]) => rest)];
    counts.set(
      node,
      rests.reduce((sum, rest) => sum + counts.get(rest)!, 0),
    );
  }
  return counts.get(set)!;
}
