// Stages that serve every live goal: they lead from the whole table to few states, in which little is under way. No step
// leaves a hang, so any choice of steps will do.
import { reachableNodes } from '../../automata/contents.js';
import { union } from '../../automata/combine.js';
import { type ContentSet, END, NONE, type Store, UNBOUNDED } from '../../automata/store.js';
import type { FoldedStage } from '../../certificate/folded.js';
import type { Action, Folding, Place } from '../../model/folding.js';
import { effectOf } from '../../model/projection.js';
import { EMPTY, RECEIVE, SEND } from '../../model/system.js';
import { components } from '../../support/components.js';
import type { Task } from '../scheduler.js';
import type { Chain, Chains, Route } from './chains.js';

/** Getting a reader ready takes few sweeps if it can be done at all. */
const DRAINING_SWEEPS = 4;
/** Sweeps go on while each leaves at most this part of the states. */
const WORTHWHILE = 0.9;

export const endOf = (stage: FoldedStage): ContentSet => stage.chain.findLast(({ action }) => !action)!.set;

export function* settle(chains: Chains, whole: ContentSet): Task<FoldedStage[]> {
  const { store, folding } = chains.folded;
  const stages: FoldedStage[] = [];
  let set = whole;
  const emptied = new Set<Place>();
  for (const place of upstreamFirst(folding, unboundedPlaces(store, whole))) {
    const chain = yield* drain(chains, set, place, emptied);
    if (!chain) continue;
    emptied.add(place);
    stages.push({ chain, drained: place, goals: [] });
    set = chain[0].set;
  }
  if (unboundedPlaces(store, set).length > 0) return stages;
  const route = yield* calm(chains, set);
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

/** Each channel before those that its readers write to, except round a cycle. */
function upstreamFirst({ channels }: Folding, places: Place[]): Place[] {
  const fed = places.map((place) =>
    [...places.keys()].filter((at) =>
      channels[places[at]].writers.some((writer) => channels[place].readers.includes(writer)),
    ),
  );
  return components(fed)
    .reverse()
    .flatMap((component) => component.map((at) => places[at]));
}

/** Empties one channel, without a send on it or on those that have been emptied. */
function* drain(chains: Chains, set: ContentSet, place: Place, emptied: Set<Place>): Task<Chain | undefined> {
  const { folded } = chains;
  const empty = folded.restriction([folded.conditions.onHead(place, (head) => head === EMPTY)])(set);
  if (empty === NONE) return undefined;
  const chain: Chain = [{ set: empty }];
  const takes = ({ step }: Action): boolean => step.move.channel === place && effectOf(step) === RECEIVE;
  const fills = ({ step }: Action): boolean =>
    effectOf(step) === SEND && (step.move.channel === place || emptied.has(step.move.channel));
  const lists = chains.nearestFirst(folded.folding.channels[place].readers);
  for (const action of lists.flat().filter(takes)) {
    const grown = union(folded.store, chain.at(-1)!.set, folded.restriction(folded.enabling(action))(set));
    if (grown !== chain.at(-1)!.set) chain.push({ set: grown, action });
    yield;
  }
  const others = lists.map((list) => list.filter((action) => !takes(action) && !fills(action)));
  return (yield* chains.extend(chain, others, set, set, DRAINING_SWEEPS)) ? chain : undefined;
}

/** Sweeps through the machines, each of which takes its messages and finishes what it has begun. */
function* calm(chains: Chains, set: ContentSet): Task<Route> {
  const { folded } = chains;
  const { folding, store } = folded;
  const actions = folding.machineAt.flatMap((machine) =>
    machine < 0 ? [] : calmActions(folding, chains.actions[machine]),
  );
  const enabled = actions.map((action) => folded.restriction(folded.enabling(action)));
  const route: Route = { legs: [], end: set };
  for (let size = countOf(store, set); ;) {
    const before: Route = { legs: route.legs.slice(), end: route.end };
    for (const [at, action] of actions.entries()) {
      chains.advance(route, enabled[at](route.end), action);
      if (store.meter.due()) yield;
    }
    const left = countOf(store, route.end);
    if (!(left < WORTHWHILE * size)) return before;
    size = left;
  }
}

/** A machine's receives, and then its moves from the states that have none. */
function calmActions({ machines }: Folding, actions: Action[]): Action[] {
  const receives = actions.filter(({ step }) => step.move.kind === RECEIVE);
  const others = actions.flatMap(({ step, targets }): Action[] => {
    const { moves } = machines[step.move.machine];
    const busy = [...targets].filter(([state]) => moves[state].every(({ kind }) => kind !== RECEIVE));
    return busy.length > 0 ? [{ step, targets: new Map(busy) }] : [];
  });
  return [...receives, ...others];
}

/** The size of a finite set. */
function countOf(store: Store, set: ContentSet): number {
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
