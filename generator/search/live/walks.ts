// Hangs too deep to enumerate, such as those behind a full buffer. No step leads out of a hang, so only the end of a
// random walk needs a close look.
import { Store } from '../../automata/store.js';
import { Violations } from '../../invariant/violations.js';
import { effectOf, type Projection, type Transition, transitionsFrom } from '../../model/projection.js';
import { inWhole, Simulation } from '../../model/run.js';
import { type MachineId, type Move, RECEIVE, SEND } from '../../model/system.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import { mix } from '../../support/int-table.js';
import { type Task, within } from '../scheduler.js';
import { hangAfter } from './hangs.js';
import { eachScope, type Scope } from './scopes.js';

/** The steps of a stretch: at least the first, and at most the second besides a few for each place in a buffer. */
const SHORTEST = 32;
const LONGEST = 2 ** 13;
const STEPS_PER_PLACE = 4;
/** Buffers with more places than this, in all, are not filled. */
const MOST_PLACES = 2 ** 17;
/** The weight of a move that a stretch favours, against one that it does not. */
const FAVOUR = 2 ** 20;
/** The work for telling whether a walk ends in a hang, for each step that it was allowed. */
const HANG_WORK = 400;

/** Refutes goals by seeded random walks. It never ends by itself. */
export const hangWalks = eachScope(walkOn);

function* walkOn({ findings, projection, goals }: Scope, meter: Meter): Task<undefined> {
  const store = new Store(meter);
  const targets = goals.map((goal) => new Violations(goal, projection, store));
  const walker = new Walker(projection, meter);
  const places = projection.channels.reduce((sum, { capacity }) => sum + (capacity <= MOST_PLACES ? capacity : 0), 0);
  const filling = STEPS_PER_PLACE * Math.min(places, MOST_PLACES);
  for (let walk = 1; ; walk++) {
    // Mostly short stretches, and every so often one twice as long as any before.
    const length = Math.min(LONGEST, SHORTEST * (walk & -walk)) + STEPS_PER_PLACE * projection.machines.length;
    walker.restart();
    yield* walker.stretch(length + filling, walker.bias());
    yield* walker.stretch(length, walker.bias());
    let unseen = targets.filter(({ goal }) => findings.isOpen(goal));
    yield* walker.stretch(length, walker.fair, () => {
      meter.spend(WORK.testTarget * unseen.length);
      unseen = unseen.filter((target) => !target.holdsIn(walker.simulation));
      return unseen.length === 0;
    });
    while (unseen.length > 0) {
      // The suspects take turns to go first, and one that is not settled ends the look at this walk.
      const [{ goal }] = unseen.splice(walk % unseen.length, 1);
      const path = inWhole(projection, walker);
      const work = HANG_WORK * (length + walker.steps.length);
      const hang = findings.isOpen(goal) && (yield* within(findings.budget, work, hangAfter(findings, goal, path)));
      if (hang) findings.record(hang);
      if (hang === undefined) break;
    }
    yield;
  }
}

type Weights = (step: Transition) => number;

/** A path that grows by random steps. */
class Walker {
  start: number[] = [];
  steps: Transition[] = [];
  simulation!: Simulation;
  private readonly options: Transition[][][];
  private draws = 0;

  constructor(
    private readonly projection: Projection,
    private readonly meter: Meter,
  ) {
    this.options = projection.machines.map(() => []);
  }

  restart(): void {
    this.start = this.projection.machines.map(({ initial }) => initial[Math.floor(this.random() * initial.length)]);
    this.steps = [];
    this.simulation = new Simulation(this.projection, this.start);
    this.meter.spend(WORK.endWalk + this.start.length + this.projection.channels.length);
  }

  /** Every move has a chance, and queues tend to shrink. */
  readonly fair: Weights = (step) => (effectOf(step) === RECEIVE ? 4 : 1);

  /**
   * Draws weights under which some machines are slow and some moves are rare. Buffers tend to fill, and channels without
   * a bound to stay short, since nothing waits for room in them.
   */
  bias(): Weights {
    const { machines, channels } = this.projection;
    const [slowness, rarity] = [this.random() / 2, this.random() / 2];
    const speeds = machines.map(() => (this.random() < slowness ? 1 : FAVOUR));
    const liking = new Map<Move, number>();
    const eager = this.random() < 1 / 2;
    return (step) => {
      const { move } = step;
      if (!liking.has(move)) liking.set(move, this.random() < rarity ? 1 : FAVOUR);
      const weight = speeds[move.machine] * liking.get(move)!;
      if (effectOf(step) !== SEND) return weight;
      if (channels[move.channel].capacity < Infinity) return eager ? 16 * weight : weight;
      return weight / FAVOUR ** Math.min(3, this.simulation.word(move.channel).length >> 2);
    };
  }

  /** Takes up to this many steps, or until it is `done`. */
  *stretch(length: number, weightOf: Weights, done = (): boolean => false): Task {
    for (let left = length; left > 0 && !done(); left--) {
      const step = this.choose(weightOf);
      if (!step) return;
      this.simulation.apply(step);
      this.steps.push(step);
      if (this.meter.due()) yield;
    }
  }

  private choose(weightOf: Weights): Transition | undefined {
    let [total, chosen]: [number, Transition | undefined] = [0, undefined];
    for (let machine = 0; machine < this.start.length; machine++) {
      for (const step of this.optionsOf(machine)) {
        if (!this.simulation.allows(step)) continue;
        const weight = weightOf(step);
        total += weight;
        if (this.random() * total < weight) chosen = step;
      }
    }
    return chosen;
  }

  private optionsOf(machine: MachineId): Transition[] {
    const state = this.simulation.states[machine];
    const options = (this.options[machine][state] ??= transitionsFrom(this.projection, machine, state));
    this.meter.spend(WORK.weighMoves(options.length));
    return options;
  }

  /** At least 0 and less than 1. */
  private random(): number {
    return (mix(mix(++this.draws, 0x2545f491), this.draws) >>> 0) / 2 ** 32;
  }
}
