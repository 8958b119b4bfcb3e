// The order in which the explicit search expands states.
import type { Meter } from '../../support/budget.js';
import { withRoom } from '../../support/int-table.js';
import { EXPLICIT } from '../schedule/tuning.js';

const EXPANDED = -1;

/** The states that wait to be expanded, by the longest channel on the path to each. */
export class Frontier {
  private bounds: Int32Array = new Int32Array(16);
  /** Each bound has a queue, linked through `links`. */
  private links: Int32Array = new Int32Array(16);
  private readonly firsts: number[] = [];
  private readonly lasts: number[] = [];
  private lowest = 0;
  private oldest = 0;
  private size = 0;
  private turn = 0;
  /** The bound of the state last taken. */
  bound = 0;

  constructor(private readonly meter: Meter) {}

  push(state: number, bound: number): void {
    this.size = state + 1;
    this.bounds = withRoom(this.bounds, this.size, this.meter);
    this.links = withRoom(this.links, this.size, this.meter);
    this.bounds[state] = bound;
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

  /** Short channels first, so that send loops do not drown the search; now and then the oldest state instead. */
  pop(): number {
    while (this.oldest < this.size && this.bounds[this.oldest] === EXPANDED) this.oldest++;
    if (this.oldest === this.size) return -1;
    let state = this.oldest;
    if (++this.turn % EXPLICIT.oldestEvery !== 0) {
      do {
        while (this.firsts[this.lowest] < 0) this.lowest++;
        state = this.firsts[this.lowest];
        this.firsts[this.lowest] = this.links[state];
      } while (this.bounds[state] === EXPANDED);
    }
    this.bound = this.bounds[state];
    this.bounds[state] = EXPANDED;
    return state;
  }
}
