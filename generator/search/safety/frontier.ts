// The order in which the explicit search expands states.
import type { Meter } from '../../support/budget.js';
import { withRoom } from '../../support/int-table.js';

/** The states that wait to be expanded, by the longest channel on the path to each. */
export class Frontier {
  /** Each bound has a queue, linked through `links`. */
  private links: Int32Array = new Int32Array(16);
  private readonly firsts: number[] = [];
  private readonly lasts: number[] = [];
  private lowest = 0;
  /** The bound of the state last taken. */
  bound = 0;

  constructor(private readonly meter: Meter) {}

  push(state: number, bound: number): void {
    this.links = withRoom(this.links, state + 1, this.meter);
    this.links[state] = -1;
    while (this.firsts.length <= bound) {
      this.firsts.push(-1);
      this.lasts.push(-1);
    }
    if (this.firsts[bound] < 0) this.firsts[bound] = state;
    else this.links[this.lasts[bound]] = state;
    this.lasts[bound] = state;
    this.lowest = Math.min(this.lowest, bound);
  }

  /** Takes a state with the least bound, so that send loops do not drown the search. Gives -1 if there is none. */
  pop(): number {
    while (this.lowest < this.firsts.length && this.firsts[this.lowest] < 0) this.lowest++;
    if (this.lowest === this.firsts.length) return -1;
    const state = this.firsts[this.lowest];
    this.firsts[this.lowest] = this.links[state];
    this.bound = this.lowest;
    return state;
  }
}
