// Routes that move only what has to move. Among many machines, a step that is taken wherever it is possible rebuilds the
// whole set, while one that is taken on demand touches a small part.
import { difference, union } from '../../../sets/combine.js';
import { type ContentSet, NONE } from '../../../sets/store.js';
import { type Action, asState } from '../../../semantics/folding.js';
import { type MachineId, mayWait, RECEIVE, type StateId } from '../../../semantics/system.js';
import { WORK } from '../../../support/costs.js';
import type { Task } from '../../schedule/scheduler.js';
import type { Chains, Route } from './chains.js';

type Restriction = (set: ContentSet) => ContentSet;

/** What has become of some states: those in which a machine has made a step, and those in which it still waits. */
export type Moved = { done: ContentSet; waiting: ContentSet };

/** A route that is being made. */
export interface RoutePlan {
  route: Route;
  mostLegs: number;
  /** How long a line of machines that wait for one another is followed. */
  depth: number;
  /** The states that need move no further. */
  arrived?: Restriction;
}

export class Router {
  private readonly enabled = new Map<Action, Restriction>();
  private readonly byState: Action[][][] = [];

  constructor(readonly chains: Chains) {}

  /** Lets a machine make one step in each of some states. Where it waits, those that it waits for move first. */
  *moveOn(plan: RoutePlan, states: ContentSet, machine: MachineId, waiters: MachineId[] = []): Task<Moved> {
    const { store } = this.chains.folded;
    let { done, waiting } = yield* this.step(plan, states, machine);
    for (const [awaited, from] of waiters.length < plan.depth ? this.awaitedBy(machine, waiting) : []) {
      if (awaited === machine || waiters.includes(awaited)) continue;
      let part = this.inStates(machine, from, waiting);
      waiting = difference(store, waiting, part);
      for (const seen = new Set([NONE]); !seen.has(part) && plan.route.legs.length < plan.mostLegs;) {
        seen.add(part);
        const helped = yield* this.moveOn(plan, part, awaited, [...waiters, machine]);
        const after = yield* this.step(plan, helped.done, machine);
        done = union(store, done, after.done);
        waiting = union(store, waiting, helped.waiting);
        part = after.waiting;
      }
      waiting = union(store, waiting, part);
    }
    return { done, waiting };
  }

  /** Lets a machine make one of the `allowed` steps in each of some states that has one. */
  *step(plan: RoutePlan, states: ContentSet, machine: MachineId, allowed?: (action: Action) => boolean): Task<Moved> {
    const { chains, enabled } = this;
    const { folded, stepper } = chains;
    const { store } = folded;
    let [done, waiting] = [NONE, states];
    for (const action of new Set(this.statesOf(machine, states).flatMap((state) => this.actionsFrom(machine, state)))) {
      if (allowed && !allowed(action)) continue;
      if (!enabled.has(action)) enabled.set(action, folded.restriction(folded.enabling(action)));
      const moving = enabled.get(action)!(waiting);
      if (moving === NONE) continue;
      chains.advance(plan.route, moving, action);
      waiting = difference(store, waiting, moving);
      done = union(store, done, stepper.after(moving, action));
      if (store.meter.due()) yield;
    }
    return { done: difference(store, done, plan.arrived?.(done) ?? NONE), waiting };
  }

  inStates(machine: MachineId, states: Set<StateId>, set: ContentSet): ContentSet {
    const { folded } = this.chains;
    return folded.restriction([folded.inStates(machine, (state) => states.has(state))])(set);
  }

  /** The states that a machine has in a set. */
  statesOf(machine: MachineId, set: ContentSet): StateId[] {
    const { store, folding } = this.chains.folded;
    const place = folding.placeOf[machine];
    const states = new Set<StateId>();
    const reached = new Set([set]);
    for (const node of reached) {
      if (store.channelOf(node) > place) continue;
      store.meter.spend(WORK.unfoldNode(store.degree(node)));
      reached.add(store.nextOf(node));
      for (let edge = 0; edge < store.degree(node); edge++) {
        if (store.channelOf(node) === place) states.add(asState(store.messageAt(node, edge)));
        else reached.add(store.targetAt(node, edge));
      }
    }
    return [...states];
  }

  private actionsFrom(machine: MachineId, state: StateId): Action[] {
    if (!this.byState[machine]) {
      const lists = this.chains.folded.folding.machines[machine].states.map((): Action[] => []);
      for (const action of this.chains.actions[machine])
        for (const from of action.targets.keys()) lists[from].push(action);
      this.byState[machine] = lists;
    }
    return this.byState[machine][state];
  }

  /** The machines that one may wait for in a set, each with the states in which it does. */
  private awaitedBy(machine: MachineId, set: ContentSet): Map<MachineId, Set<StateId>> {
    const { machines, channels } = this.chains.folded.folding;
    const awaited = new Map<MachineId, Set<StateId>>();
    for (const state of this.statesOf(machine, set)) {
      for (const { kind, channel } of machines[machine].moves[state].filter((move) => mayWait(channels, move))) {
        for (const other of channels[channel][kind === RECEIVE ? 'writers' : 'readers'])
          awaited.set(other, (awaited.get(other) ?? new Set<StateId>()).add(state));
      }
    }
    return awaited;
  }
}
