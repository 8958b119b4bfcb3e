// Seeded random walks.
import { effectOf, type Projection, type Transition } from '../../semantics/projection.js';
import { Simulation } from '../../semantics/run.js';
import type { Configuration } from '../../semantics/step.js';
import { type Move, RECEIVE, SEND } from '../../semantics/system.js';
import { chooseByWeight, meteredEnabled, walk } from '../../semantics/walk.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import { mix } from '../../support/int-table.js';
import type { Task } from '../schedule/scheduler.js';
import { WALKS } from '../schedule/tuning.js';

type Weights = (step: Transition) => number;

/** A path that grows by random steps. */
export class Walker {
  start: number[] = [];
  steps: Transition[] = [];
  simulation!: Simulation;
  private readonly stepsAt: (configuration: Configuration) => Transition[];
  private draws = 0;

  constructor(
    private readonly projection: Projection,
    private readonly meter: Meter,
  ) {
    this.stepsAt = meteredEnabled(projection, meter);
  }

  restart(): void {
    this.start = this.projection.machines.map(({ initial }) => initial[Math.floor(this.random() * initial.length)]);
    this.steps = [];
    this.simulation = new Simulation(this.projection, this.start);
    this.meter.spend(WORK.endWalk + this.start.length + this.projection.channels.length);
  }

  /** Every move has a chance, and queues tend to shrink. */
  readonly fair: Weights = (step) => (effectOf(step) === RECEIVE ? WALKS.draining : 1);

  /**
   * Draws weights under which some machines are slow and some moves are rare. Buffers tend to fill, and channels without
   * a bound to stay short, since nothing waits for room in them.
   */
  bias(): Weights {
    const { machines, channels } = this.projection;
    const [slowness, rarity] = [this.random() / 2, this.random() / 2];
    const speeds = machines.map(() => (this.random() < slowness ? 1 : WALKS.favour));
    const liking = new Map<Move, number>();
    const eager = this.random() < 1 / 2;
    return (step) => {
      const { move } = step;
      if (!liking.has(move)) liking.set(move, this.random() < rarity ? 1 : WALKS.favour);
      const weight = speeds[move.machine] * liking.get(move)!;
      if (effectOf(step) !== SEND) return weight;
      if (channels[move.channel].capacity < Infinity) return eager ? WALKS.eagerness * weight : weight;
      const crowding = Math.floor(this.simulation.word(move.channel).length / WALKS.crowdingMessages);
      return weight / WALKS.favour ** Math.min(crowding, WALKS.mostCrowding);
    };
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

  /** At least 0 and less than 1. */
  private random(): number {
    return (mix(mix(++this.draws, 0x2545f491), this.draws) >>> 0) / 2 ** 32;
  }
}
