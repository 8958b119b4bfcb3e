// Stages that empty the unbounded channels one after another, so that finitely many states are left.
import { isSubset, union } from '../../../sets/combine.js';
import { type ContentSet, NONE } from '../../../sets/store.js';
import type { FoldedStage } from '../../../certificate/folded.js';
import type { Action, Folding, Place } from '../../../semantics/folding.js';
import { effectOf } from '../../../semantics/projection.js';
import { EMPTY, type Machine, RECEIVE, SEND, type StateId } from '../../../semantics/system.js';
import type { Meter } from '../../../support/budget.js';
import { components } from '../../../support/components.js';
import { WORK } from '../../../support/costs.js';
import type { Task } from '../../schedule/scheduler.js';
import type { Chain, Chains } from './chains.js';
import { FOLDED_RANKS } from '../../schedule/tuning.js';

export function* drainAll(chains: Chains, whole: ContentSet, places: Place[]): Task<FoldedStage[]> {
  const { folding, store } = chains.folded;
  const stages: FoldedStage[] = [];
  let set = whole;
  const emptied = new Set<Place>();
  for (const place of upstreamFirst(folding, places, store.meter)) {
    const finishing = folding.channels[place].lossy ? undefined : yield* finishSends(chains, set, place, emptied);
    for (const before of finishing ? [[finishing], []] : [[]]) {
      const chain = yield* drain(chains, before[0]?.[0].set ?? set, place, emptied);
      if (!chain) continue;
      emptied.add(place);
      stages.push(...before.map((each) => ({ chain: each, goals: [] })), { chain, drained: place, goals: [] });
      set = chain[0].set;
      break;
    }
  }
  return stages;
}

/** The states from which a machine can come to a send on a channel before it is ready to receive. */
function aboutToSend({ moves }: Machine, place: Place, meter: Meter): Set<StateId> {
  const busy = moves.filter((list) => list.every(({ kind }) => kind !== RECEIVE)).flat();
  meter.spend(WORK.sortComponents(moves.length, busy.length));
  const sources = moves.map((): StateId[] => []);
  for (const { from, to } of busy) sources[to].push(from);
  const states = new Set(busy.filter(({ channel }) => channel === place).map(({ from }) => from));
  for (const state of states) for (const source of sources[state]) states.add(source);
  return states;
}

/** Each channel before those on which its messages are answered or passed on, except round a cycle. */
function upstreamFirst({ machines, channels }: Folding, places: Place[], meter: Meter): Place[] {
  const feeders = places.map((place) => {
    const received = channels[place].writers.flatMap((writer) => {
      const states = aboutToSend(machines[writer], place, meter);
      return machines[writer].moves.flat().filter(({ kind, to }) => kind === RECEIVE && states.has(to));
    });
    return [...new Set(received.map(({ channel }) => channel))]
      .map((each) => places.indexOf(each))
      .filter((at) => at >= 0);
  });
  return components(feeders).flatMap((component) => component.map((at) => places[at]));
}

function fillsOneOf(places: Set<Place>, { step }: Action): boolean {
  return effectOf(step) === SEND && places.has(step.move.channel);
}

/** Lets the writers of a channel make the sends on it that they have begun. Once it is empty, they could not. */
function* finishSends(chains: Chains, set: ContentSet, place: Place, emptied: Set<Place>): Task<Chain | undefined> {
  const { folded } = chains;
  const { machines, channels } = folded.folding;
  const way = channels[place].writers.map((writer) => {
    const states = aboutToSend(machines[writer], place, folded.store.meter);
    return folded.inStates(writer, (state) => !states.has(state));
  });
  const chain: Chain = [{ set: folded.restriction(way)(set) }];
  if (chain[0].set === NONE || chain[0].set === set) return undefined;
  const lists = chains.nearestFirst(channels[place].writers);
  const allowed = lists.map((list) => list.filter((action) => !fillsOneOf(emptied, action)));
  return (yield* chains.extend(chain, allowed, set, set, FOLDED_RANKS.drainSweeps)) ? chain : undefined;
}

/** Empties one channel, without a send on it or on those that have been emptied. */
function* drain(chains: Chains, set: ContentSet, place: Place, emptied: Set<Place>): Task<Chain | undefined> {
  const { folded, stepper } = chains;
  const { store } = folded;
  const empty = folded.restriction([folded.conditions.onHead(place, (head) => head === EMPTY)])(set);
  if (empty === NONE) return undefined;
  const chain: Chain = [{ set: empty }];
  const takes = ({ step }: Action): boolean => step.move.channel === place && effectOf(step) === RECEIVE;
  const lists = chains.nearestFirst(folded.folding.channels[place].readers);
  for (const action of lists.flat().filter(takes)) {
    const enabled = folded.restriction(folded.enabling(action))(set);
    const grown = union(store, chain.at(-1)!.set, enabled);
    yield;
    if (grown !== chain.at(-1)!.set && isSubset(store, stepper.after(enabled, action), set))
      chain.push({ set: grown, action });
  }
  const closed = new Set([...emptied, place]);
  const others = lists.map((list) => list.filter((action) => !takes(action) && !fillsOneOf(closed, action)));
  return (yield* chains.extend(chain, others, set, set, FOLDED_RANKS.drainSweeps)) ? chain : undefined;
}
