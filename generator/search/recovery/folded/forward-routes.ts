// Two uses of the router: bringing every machine to rest, and leading a few states to a target.
import { difference, union } from '../../../sets/combine.js';
import { type ContentSet, NONE } from '../../../sets/store.js';
import type { Action } from '../../../semantics/folding.js';
import { type MachineId, RECEIVE } from '../../../semantics/system.js';
import type { Task } from '../../schedule/scheduler.js';
import type { Route } from './chains.js';
import type { Router, RoutePlan } from './router.js';
import { inOrderOfFlow } from '../../safety/saturation/levels.js';
import { FOLDED_RANKS } from '../../schedule/tuning.js';

const isReceive = ({ step }: Action): boolean => step.move.kind === RECEIVE;

/** Takes the largest machines first. One that others hold up is tried again, from the other end of the order. */
export function* bringAllToRest(router: Router, set: ContentSet): Task<Route> {
  const { machines, channels, placeOf } = router.chains.folded.folding;
  const route: Route = { legs: [], end: set };
  const size = (machine: MachineId): number => machines[machine].states.length;
  const peersOf = (machine: MachineId): Set<MachineId> =>
    new Set(router.chains.actions[machine].flatMap(({ step }) => channels[step.move.channel]?.readers ?? []));
  let away = [...machines.keys()].sort((a, b) => size(b) - size(a) || placeOf[a] - placeOf[b]);
  for (let before = Infinity; away.length < before; away.reverse()) {
    before = away.length;
    const failed: MachineId[] = [];
    for (const machine of away) {
      if (!(yield* tryToRest(router, route, machine, FOLDED_RANKS.depth))) failed.push(machine);
      // What its peers have left to do would otherwise be copied by every later step.
      else
        for (const peer of peersOf(machine)) if (size(peer) <= size(machine)) yield* tryToRest(router, route, peer, 0);
    }
    away = failed;
  }
  return route;
}

/** Leaves the route as it was if the machine does not come to rest. */
function* tryToRest(router: Router, route: Route, machine: MachineId, depth: number): Task<boolean> {
  const [{ length }, end] = [route.legs, route.end];
  const rests = yield* bringToRest(router, route, machine, depth);
  if (!rests) [route.legs.length, route.end] = [length, end];
  return rests;
}

/** Says whether the machine came to rest, in an initial or a final state, with nothing to receive. */
function* bringToRest(router: Router, route: Route, machine: MachineId, depth: number): Task<boolean> {
  const own = router.chains.folded.folding.machines[machine];
  const resting = new Set([...own.initial, ...[...own.final.keys()].filter((state) => own.final[state])]);
  const plan = (): RoutePlan => ({ route, mostLegs: route.legs.length + FOLDED_RANKS.mostLegs, depth });
  for (let pass = 0; pass < FOLDED_RANKS.passes; pass++) {
    const { length } = route.legs;
    yield* router.step(plan(), router.inStates(machine, resting, route.end), machine, isReceive);
    for (const state of inOrderOfFlow(own).filter((each) => !resting.has(each))) {
      const busy = router.inStates(machine, new Set([state]), route.end);
      if (busy !== NONE && (yield* router.moveOn(plan(), busy, machine)).waiting !== NONE) return false;
    }
    if (route.legs.length === length) return true;
  }
  return false;
}

/** Moves some machines on until all the states have `arrived`, if that is soon. */
export function* leadTo(
  router: Router,
  start: ContentSet,
  machines: MachineId[],
  arrived: (set: ContentSet) => ContentSet,
): Task<Route | undefined> {
  const { store } = router.chains.folded;
  const plan: RoutePlan = {
    route: { legs: [], end: start },
    mostLegs: FOLDED_RANKS.mostLegs,
    depth: FOLDED_RANKS.depth,
    arrived,
  };
  let left = difference(store, start, arrived(start));
  for (const seen = new Set([NONE]); !seen.has(left) && plan.route.legs.length < FOLDED_RANKS.mostLegs;) {
    seen.add(left);
    for (const machine of machines) {
      const { done, waiting } = yield* router.moveOn(plan, left, machine);
      left = union(store, done, waiting);
    }
  }
  return arrived(plan.route.end) === plan.route.end ? plan.route : undefined;
}
