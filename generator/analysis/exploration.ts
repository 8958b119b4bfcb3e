import type { Projection } from '../semantics/projection.js';
import { initialStates } from '../semantics/system.js';
import { Frontier } from '../search/safety/frontier.js';
import { StateSpace, type Visitor } from '../semantics/state-space.js';
import type { Task } from '../search/schedule/scheduler.js';
import type { Meter } from '../support/budget.js';

/** The fields of all the global states to enumerate, and what a state costs beside its own fields. */
const MOST_FIELDS = 1_500_000;
const OVERHEAD_FIELDS = 10;
const MOST_STEPS = 5_000_000;

/** A search of part, or all, of the global states. What it has found stands even if it is stopped. */
export class Exploration {
  readonly mostStates: number;
  readonly space: StateSpace;
  /** Whether it has seen every global state. */
  finite = false;
  /** The global states in which all channels are empty. */
  readonly stable: number[] = [];
  /** For each channel, its greatest length and, unless that is 0, a global state in which it has it. */
  readonly longest: { length: number; state?: number }[];

  constructor(
    private readonly projection: Projection,
    private readonly meter: Meter,
  ) {
    const { machines, channels } = projection;
    this.mostStates = Math.ceil(MOST_FIELDS / (machines.length + channels.length + OVERHEAD_FIELDS));
    this.space = new StateSpace(projection, meter);
    this.longest = channels.map(() => ({ length: 0 }));
  }

  *search(): Task {
    const { projection, space, mostStates, longest } = this;
    const frontier = new Frontier(this.meter);
    for (const states of initialStates(projection)) {
      if (space.size >= mostStates) return;
      frontier.push(space.addInitial(states), 1);
    }
    let steps = 0;
    const next = (): number => {
      const state = frontier.pop();
      this.finite = state < 0;
      return space.size < mostStates && steps < MOST_STEPS ? state : -1;
    };
    const visit: Visitor = (state, fresh, { move }, length) => {
      steps++;
      // One state may have thousands of steps, each to a state with thousands of fields.
      this.meter.spend(space.vector.length);
      if (fresh) frontier.push(state, Math.max(frontier.bound, length));
      if (length > 0 && length > longest[move.channel].length) longest[move.channel] = { length, state };
    };
    for (const state of space.explore(next, visit)) {
      if (space.vector.every((word, at) => at < space.offset || word === 0)) this.stable.push(state);
      yield;
    }
  }

  /** The composite state of a global state. */
  statesOf(state: number): number[] {
    this.space.load(state);
    return [...this.space.vector.subarray(0, this.projection.machines.length)];
  }
}
