// A linear ranking function over global states, and the search for runs that lower it.
import { type Table, weightChange } from '../../invariant/invariant.js';
import { isSure, type Transition } from '../../semantics/projection.js';
import type { Content, Move, StateId } from '../../semantics/system.js';
import { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import { Frontier } from '../safety/frontier.js';
import { StateSpace } from '../../semantics/state-space.js';
import type { Configuration } from '../../semantics/step.js';
import type { Task } from '../schedule/scheduler.js';
import { potentialsOf } from './potentials.js';
import { SYMBOLIC_RANKS } from '../schedule/tuning.js';

/** A global state of the table for which no run was found. */
export type Obstacle = Configuration;

/** The weight of a global state is that of its messages plus the potentials of its machines. This finds runs that lower it. */
export class RankingFunction {
  /** By channel and message. */
  readonly weights: number[][];
  private potentials: number[][];

  constructor(
    private readonly table: Table,
    private readonly mostStates: number,
  ) {
    this.weights = table.projection.channels.map(({ sent }) => Array<number>(sent).fill(1));
    this.potentials = potentialsOf(table.projection, this.weights, table.store.meter);
  }

  potentialAt(states: StateId[]): number {
    return states.reduce((sum, state, machine) => sum + this.potentials[machine][state], 0);
  }

  /** How much a step adds to the weight. */
  gainOf(step: Transition): number {
    const incurred = ({ machine, from, to }: Move): number =>
      this.potentials[machine][to] - this.potentials[machine][from];
    return weightChange(this.weights, step) + incurred(step.move) + (step.partner ? incurred(step.partner) : 0);
  }

  /** A run to a lower weight, or to a state that `leads` to the target. */
  *findRun(
    from: Obstacle,
    leads: (states: StateId[], content: () => Content) => boolean,
  ): Task<{ steps: Transition[]; leads: boolean } | undefined> {
    let found: { steps: Transition[]; leads: boolean } | undefined;
    yield* this.search(from, this.mostStates, (space, state, net) => {
      // Landing in what leads to the target can serve fewer states than a lower weight, which asks nothing of the rest.
      const arrived = net >= 0 && leads(space.states(), () => space.content());
      if (arrived || net < 0) found = { steps: space.pathTo(state).steps, leads: arrived };
      return found !== undefined;
    });
    return found;
  }

  /** Raises one weight by as little as gives this state a run to a lower weight. Says whether it could. */
  *raiseFor(from: Obstacle): Task<boolean> {
    let best: { net: number; channel: number; message: number } | undefined;
    const count = (word: number[], message: number): number => word.filter((each) => each === message).length;
    yield* this.search(from, SYMBOLIC_RANKS.raiseStates, (space, _, net) => {
      if (net < 0 || (best && best.net <= net)) return false;
      const content = space.content();
      const used = from.content.flatMap((word, channel) =>
        word.length > 0 && count(content[channel], word[0]) < count(word, word[0])
          ? { net, channel, message: word[0] }
          : [],
      );
      best = used.toSorted((a, b) => from.content[b.channel].length - from.content[a.channel].length)[0] ?? best;
      return false;
    });
    if (!best) return false;
    this.weights[best.channel][best.message] += best.net + 1;
    this.potentials = potentialsOf(this.table.projection, this.weights, this.table.store.meter);
    return this.weights[best.channel][best.message] < SYMBOLIC_RANKS.heaviest;
  }

  /** Shows the states that sure steps lead to, short channels first, each with its gain in weight, until one `ends` it. */
  private *search(
    { states, content }: Obstacle,
    most: number,
    ends: (space: StateSpace, state: number, net: number) => boolean,
  ): Task {
    const { projection, priorities, store } = this.table;
    const meter = new Meter(store.meter.budget);
    try {
      const space = new StateSpace(projection, meter, ({ move }) => isSure(projection, move));
      const [frontier, everyone, nets] = [new Frontier(meter), [...projection.machines.keys()], [0]];
      meter.spend(WORK.startWitnessSearch(space.vector.length));
      frontier.push(space.addInitial(states, content), 1);
      let ended = false;
      for (let state = frontier.pop(); state >= 0 && !ended && space.size < most; state = frontier.pop()) {
        space.load(state);
        space.expand(
          state,
          priorities?.choose(space.vector, space.head).active ?? everyone,
          (next, fresh, step, length) => {
            if (!fresh || ended) return;
            frontier.push(next, Math.max(frontier.bound, length));
            meter.spend(WORK.testWitness(space.vector.length));
            nets[next] = nets[state] + this.gainOf(step);
            ended = ends(space, next, nets[next]);
          },
        );
        if (meter.due()) yield;
      }
    } finally {
      meter.release();
    }
  }
}
