// Seeded random walks, for the searches that look for deep violations and deep hangs.
import { type Projection, type Transition } from '../semantics/projection.js';
import { Simulation } from '../semantics/run.js';
import type { Configuration } from '../semantics/step.js';
import { chooseByWeight, meteredEnabled, walk } from '../semantics/walk.js';
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';
import { mix } from '../support/int-table.js';
import type { Task } from './schedule/scheduler.js';

/** A step is chosen with a chance in proportion to its weight. */
export type Weights = (step: Transition) => number;

/** A path that grows by random steps. */
export class Walker {
  start: number[] = [];
  steps: Transition[] = [];
  simulation!: Simulation;
  private readonly stepsAt: (configuration: Configuration) => Transition[];
  private draws = 0;

  constructor(
    readonly projection: Projection,
    private readonly meter: Meter,
  ) {
    this.stepsAt = meteredEnabled(projection, meter);
  }

  restart(): void {
    this.start = this.projection.machines.map(({ initial }) => initial[this.below(initial.length)]);
    this.steps = [];
    this.simulation = new Simulation(this.projection, this.start);
    this.meter.spend(WORK.endWalk + this.start.length + this.projection.channels.length);
  }

  /** Takes up to this many steps, or until it is `done`. */
  *stretch(length: number, weightOf: Weights, done = (): boolean => false): Task {
    const draw = (limit: number): number => this.random() * limit;
    const run = walk(this.simulation, this.stepsAt, (options) => chooseByWeight(options, weightOf, draw));
    for (let left = length; left > 0 && !done(); left--) {
      const next = run.next();
      if (next.done) return;
      this.steps.push(next.value);
      if (this.meter.due()) yield;
    }
  }

  /** A whole number from 0 to below the limit. */
  below(limit: number): number {
    return Math.floor(this.random() * limit);
  }

  /** At least 0 and less than 1. */
  random(): number {
    return (mix(mix(++this.draws, 0x2545f491), this.draws) >>> 0) / 2 ** 32;
  }
}
