// An explicit state graph, with its strongly connected components.
import type { Priorities } from '../../invariant/priorities.js';
import type { Violations } from '../../invariant/violations.js';
import type { Projection, Transition } from '../../semantics/projection.js';
import { inWhole, type Path } from '../../semantics/run.js';
import { initialStates, type MachineId } from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { components } from '../../support/components.js';
import { BYTES, WORK } from '../../support/costs.js';
import { StateSpace } from '../../semantics/state-space.js';
import type { Task } from '../schedule/scheduler.js';

/** Global states in breadth-first order, with the steps between them. */
export class Graph {
  readonly space: StateSpace;
  /** Of the states that have been expanded, which are the first ones. */
  readonly successors: number[][] = [];
  readonly steps: Transition[][] = [];
  private edges = 0;
  private readonly everyone: MachineId[];

  constructor(
    readonly projection: Projection,
    private readonly meter: Meter,
    readonly priorities?: Priorities,
  ) {
    this.space = new StateSpace(projection, meter);
    this.everyone = [...projection.machines.keys()];
    meter.spend(WORK.startEnumeration(this.space.vector.length));
  }

  get complete(): boolean {
    return this.space.size > 0 && this.successors.length === this.space.size;
  }

  /** Expands states until there are none left, or this many have been. */
  *explore(most: number): Task {
    const { space, meter } = this;
    for (const states of space.size === 0 ? initialStates(this.projection) : []) {
      space.addInitial(states);
      meter.spend(WORK.addInitialState(space.vector.length));
      if (meter.due()) yield;
    }
    while (this.successors.length < Math.min(space.size, most)) {
      this.expand(this.successors.length);
      if (meter.due()) yield;
    }
  }

  /** Follows the steps of a state, or follows them again once more machines are active there. */
  expand(state: number): void {
    const [successors, steps]: [number[], Transition[]] = [[], []];
    this.space.load(state);
    this.space.expand(state, this.active(), (next, _, step) => {
      successors.push(next);
      steps.push(step);
    });
    this.edges += successors.length - (this.successors[state]?.length ?? 0);
    if (state === this.successors.length) this.meter.hold(BYTES.graphState(successors.length));
    this.successors[state] = successors;
    this.steps[state] = steps;
  }

  /** In the whole protocol. */
  pathTo(state: number): Path {
    return inWhole(this.projection, this.space.pathTo(state));
  }

  load(state: number): void {
    this.space.load(state);
    this.meter.spend(WORK.loadState(this.space.vector.length));
  }

  /** In the state that is loaded. */
  active(): MachineId[] {
    return this.priorities?.choose(this.space.vector, this.space.head).active ?? this.everyone;
  }

  /** Whether the state that is loaded is in a target. */
  isIn(target: Violations): boolean {
    const { vector, head, word } = this.space;
    this.meter.spend(WORK.testTarget);
    return target.holds(vector, head, word);
  }

  /** The strongly connected components, each after those that it leads to. A state not yet expanded leads nowhere. */
  private components(): number[][] {
    this.meter.spend(WORK.sortComponents(this.space.size, this.edges));
    const none: number[] = [];
    return components(Array.from({ length: this.space.size }, (_, state) => this.successors[state] ?? none));
  }

  /** The components that no step leaves, with their states in ascending order. */
  bottoms(): number[][] {
    const all = this.components();
    const own = new Int32Array(this.space.size);
    all.forEach((members, at) => members.forEach((state) => (own[state] = at)));
    const closed = all.filter((members, at) =>
      members.every((state) => this.successors[state]?.every((next) => own[next] === at)),
    );
    return closed.map((members) => members.toSorted((a, b) => a - b));
  }

  /** For each state, a bit for each target that it is not seen to lead to. `cleared` has those known from elsewhere. */
  *unreached(targets: Violations[], cleared: Map<number, bigint>): Task<bigint[]> {
    const every = (1n << BigInt(targets.length)) - 1n;
    const unreached = new Array<bigint>(this.space.size).fill(every);
    for (const members of this.components()) {
      let left = every;
      for (const state of members) {
        for (const next of this.successors[state] ?? []) if (left) left &= unreached[next];
        if (cleared.has(state)) left &= ~cleared.get(state)!;
      }
      for (const state of members) {
        if (!left) break;
        this.load(state);
        for (const at of bitsOf(left)) if (this.isIn(targets[at])) left ^= 1n << BigInt(at);
        if (this.meter.due()) yield;
      }
      for (const state of members) unreached[state] = left;
    }
    return unreached;
  }
}

/** The places of the bits that are set, in ascending order. */
export function bitsOf(mask: bigint): number[] {
  const digits = mask.toString(2);
  const bits: number[] = [];
  for (let at = digits.length - 1; at >= 0; at--) if (digits[at] === '1') bits.push(digits.length - 1 - at);
  return bits;
}
