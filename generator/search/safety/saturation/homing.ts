// Two uses of the driver: bringing every machine to rest, and leading a few states to a target.
import { difference, union } from '../../../sets/combine.js';
import { type ContentSet, NONE } from '../../../sets/store.js';
import type { Action } from '../../../semantics/folding.js';
import { type MachineId, RECEIVE } from '../../../semantics/system.js';
import type { Task } from '../../schedule/scheduler.js';
import type { Route } from './chains.js';
import type { Driver, Journey } from './driver.js';
import { inOrderOfFlow } from './levels.js';
import { FOLDED_RANKS } from '../../schedule/tuning.js';

const isReceive = ({ step }: Action): boolean => step.move.kind === RECEIVE;

/** Brings home the largest machines first. One that others hold up is tried again, from the other end of the order. */
export function* bringHome(driver: Driver, set: ContentSet): Task<Route> {
  const { machines, channels, placeOf } = driver.chains.folded.folding;
  const route: Route = { legs: [], end: set };
  const size = (machine: MachineId): number => machines[machine].states.length;
  const peersOf = (machine: MachineId): Set<MachineId> =>
    new Set(driver.chains.actions[machine].flatMap(({ step }) => channels[step.move.channel]?.readers ?? []));
  let away = [...machines.keys()].sort((a, b) => size(b) - size(a) || placeOf[a] - placeOf[b]);
  for (let before = Infinity; away.length < before; away.reverse()) {
    before = away.length;
    const failed: MachineId[] = [];
    for (const machine of away) {
      if (!(yield* tryHome(driver, route, machine, FOLDED_RANKS.depth))) failed.push(machine);
      // What its peers have left to do would otherwise be copied by every later step.
      else for (const peer of peersOf(machine)) if (size(peer) <= size(machine)) yield* tryHome(driver, route, peer, 0);
    }
    away = failed;
  }
  return route;
}

/** Leaves the route as it was if the machine does not come to rest. */
function* tryHome(driver: Driver, route: Route, machine: MachineId, depth: number): Task<boolean> {
  const [{ length }, end] = [route.legs, route.end];
  const rests = yield* homeOne(driver, route, machine, depth);
  if (!rests) [route.legs.length, route.end] = [length, end];
  return rests;
}

/** Says whether the machine came to rest, in an initial or a final state, with nothing to receive. */
function* homeOne(driver: Driver, route: Route, machine: MachineId, depth: number): Task<boolean> {
  const own = driver.chains.folded.folding.machines[machine];
  const resting = new Set([...own.initial, ...[...own.final.keys()].filter((state) => own.final[state])]);
  const journey = (): Journey => ({ route, mostLegs: route.legs.length + FOLDED_RANKS.mostLegs, depth });
  for (let pass = 0; pass < FOLDED_RANKS.passes; pass++) {
    const { length } = route.legs;
    yield* driver.step(journey(), driver.inStates(machine, resting, route.end), machine, isReceive);
    for (const state of inOrderOfFlow(own).filter((each) => !resting.has(each))) {
      const busy = driver.inStates(machine, new Set([state]), route.end);
      if (busy !== NONE && (yield* driver.moveOn(journey(), busy, machine)).waiting !== NONE) return false;
    }
    if (route.legs.length === length) return true;
  }
  return false;
}

/** Moves some machines on until all the states have `arrived`, if that is soon. */
export function* leadTo(
  driver: Driver,
  start: ContentSet,
  machines: MachineId[],
  arrived: (set: ContentSet) => ContentSet,
): Task<Route | undefined> {
  const { store } = driver.chains.folded;
  const journey: Journey = {
    route: { legs: [], end: start },
    mostLegs: FOLDED_RANKS.mostLegs,
    depth: FOLDED_RANKS.depth,
    arrived,
  };
  let left = difference(store, start, arrived(start));
  for (const seen = new Set([NONE]); !seen.has(left) && journey.route.legs.length < FOLDED_RANKS.mostLegs;) {
    seen.add(left);
    for (const machine of machines) {
      const { done, waiting } = yield* driver.moveOn(journey, left, machine);
      left = union(store, done, waiting);
    }
  }
  return arrived(journey.route.end) === journey.route.end ? journey.route : undefined;
}
