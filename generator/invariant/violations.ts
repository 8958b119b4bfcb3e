// The global states that a search looks for: those that violate a safety goal, or the target of a live one.
import { sample } from '../sets/contents.js';
import { type ContentSet, NONE, type Store } from '../sets/store.js';
import { type Goal, isBlocking, isLive } from '../semantics/goal.js';
import type { Projection } from '../semantics/projection.js';
import { type Path, Simulation } from '../semantics/run.js';
import {
  type ChannelId,
  type Content,
  EMPTY,
  type MachineId,
  type MessageId,
  hasHandshakes,
  type Move,
  RECEIVE,
  type StateId,
} from '../semantics/system.js';
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';
import { Conditions, type Way } from './conditions.js';
import { Target } from './target.js';

export type { Way } from './conditions.js';

const NO_WAYS: Way[] = [];

/** The violations of a goal as a projection sees them: what is hidden or forgotten may be anything. */
export class Violations {
  /** The states that violations need of visible machines. */
  readonly states: [machine: MachineId, states: Set<StateId>][] = [];
  /** The ways that do not depend on the composite state. */
  readonly fixed: Way[];
  /** Of a live goal. */
  readonly target: Target | undefined;
  private readonly conditions: Conditions;
  private readonly handshakes: boolean;
  /** For each machine and state, once asked for, what `refusing` gives. */
  private readonly refusals: (Way[] | undefined)[][] = [];

  constructor(
    readonly goal: Goal,
    readonly projection: Projection,
    readonly store: Store,
  ) {
    for (const [machine, states] of goal.states) {
      if (projection.machineHere[machine] >= 0) this.states.push([projection.machineHere[machine], states]);
    }
    this.conditions = new Conditions(projection, store);
    this.target = isLive(goal) ? new Target(goal, this.conditions) : undefined;
    this.handshakes = isBlocking(goal) && hasHandshakes(projection.whole);
    this.fixed = this.fixedWays();
  }

  /** The ways to violate the goal in a composite state. */
  ways(states: ArrayLike<StateId>): Way[] {
    for (let at = 0; at < this.states.length; at++)
      if (!this.states[at][1].has(states[this.states[at][0]])) return NO_WAYS;
    switch (this.goal.kind) {
      case 'deadlock':
        return this.allWaiting(states) && this.onEmptyChannels(states) && this.unfinished(states)
          ? this.fixed
          : NO_WAYS;
      case 'stuck':
        return this.allWaiting(states) ? this.stuckWays(states) : NO_WAYS;
      case 'reception':
      case 'unexpected': {
        if (this.goal.machine === undefined) return NO_WAYS;
        const machine = this.projection.machineHere[this.goal.machine];
        return machine < 0 ? [[]] : this.refusing(machine, states[machine]);
      }
      case 'pattern':
        return this.fixed;
      case 'progress':
      case 'delivery':
      case 'reach':
        return this.target!.ways(states);
    }
  }

  /** Whether, in this state, a machine could refuse some head of each channel that it listens to. */
  mayRefuse(machine: MachineId, state: StateId): boolean {
    return this.refusing(machine, state).length > 0;
  }

  /** Whether one global state is a violation. */
  holds(
    states: ArrayLike<StateId>,
    head: (channel: ChannelId) => MessageId,
    word: (channel: ChannelId) => MessageId[],
  ): boolean {
    const ways = this.ways(states);
    for (let index = 0; index < ways.length; index++) {
      if (this.conditions.fits(ways[index], head, word)) return true;
    }
    return false;
  }

  holdsIn({ states, head, word }: Simulation): boolean {
    return this.holds(states, head, word);
  }

  /** A violating content in a set, given the heads that the set allows in each channel. */
  witness(states: StateId[], set: ContentSet, heads: () => MessageId[][]): Content | undefined {
    const { store } = this;
    for (const way of this.ways(states)) {
      const possible = heads();
      store.meter.spend(WORK.testWay(way.length));
      if (way.some(({ channel, allows }) => !possible[channel].some(allows))) continue;
      const rest = this.conditions.restrict(set, way, possible);
      if (rest !== NONE) return sample(store, rest, this.projection.channels.length);
    }
    return undefined;
  }

  private fixedWays(): Way[] {
    switch (this.goal.kind) {
      case 'deadlock':
        return [
          this.projection.channels.map((_, channel) => this.conditions.onHead(channel, (head) => head === EMPTY)),
        ];
      case 'pattern':
        return [this.conditions.matching(this.goal.expressions)];
      case 'stuck':
      case 'reception':
      case 'unexpected':
      case 'progress':
      case 'delivery':
      case 'reach':
        return NO_WAYS;
    }
  }

  private allWaiting(states: ArrayLike<StateId>): boolean {
    const { machines } = this.projection;
    for (let machine = 0; machine < machines.length; machine++)
      if (!machines[machine].mayBlock[states[machine]]) return false;
    return !this.shakeHands(states);
  }

  /** Whether machines that may all have to wait do so when every channel is empty: none waits for room. */
  private onEmptyChannels(states: ArrayLike<StateId>): boolean {
    const { machines, whole } = this.projection;
    const waits = ({ kind, channel }: Move): boolean => kind === RECEIVE || whole.channels[channel].capacity === 0;
    return machines.every(
      ({ waiting, moves }, at) => waiting[states[at]] || moves[states[at]].every((move) => waits(move.origin ?? move)),
    );
  }

  /** Every machine refuses what it is offered, and one has not finished or some channel is not empty. */
  private stuckWays(states: ArrayLike<StateId>): Way[] {
    const { goal, projection } = this;
    const blocked: Way = [];
    for (let machine = 0; machine < projection.machines.length; machine++) {
      const [way] = this.refusing(machine, states[machine]);
      if (!way) return NO_WAYS;
      for (const condition of way) blocked.push(condition);
    }
    if (this.unfinished(states)) return [blocked];
    if (goal.machine !== undefined) return NO_WAYS;
    const channels = goal.channel === undefined ? projection.channelHere : [projection.channelHere[goal.channel]];
    return channels.map((channel) => {
      this.store.meter.tick(blocked.length);
      return channel < 0 ? blocked : [...blocked, this.conditions.onHead(channel, (head) => head !== EMPTY)];
    });
  }

  private unfinished(states: ArrayLike<StateId>): boolean {
    const { goal, projection } = this;
    if (goal.channel !== undefined) return false;
    const open = (machine: MachineId): boolean => machine < 0 || !projection.machines[machine].final[states[machine]];
    return goal.machine === undefined ? projection.machineHere.some(open) : open(projection.machineHere[goal.machine]);
  }

  /** The way, if any, for a machine to have none of the moves that count, apart from those that need a partner. */
  private refusing(machine: MachineId, state: StateId): Way[] {
    return ((this.refusals[machine] ??= [])[state] ??= this.findRefusals(machine, state));
  }

  private findRefusals(machine: MachineId, state: StateId): Way[] {
    const { moves, waiting, mayBlock } = this.projection.machines[machine];
    const all = moves[state].map((move) => move.origin ?? move);
    const { kind, channel } = this.goal;
    if (isBlocking(this.goal)) return mayBlock[state] ? this.conditions.blocking(all, false) : NO_WAYS;
    // A lone receiver is at fault only if there is a message to refuse.
    const counted =
      kind === 'unexpected' ? all.filter((move) => move.kind === RECEIVE && move.channel === channel) : all;
    return counted.length > 0 && (waiting[state] || kind === 'unexpected')
      ? this.conditions.blocking(counted, true)
      : NO_WAYS;
  }

  /** Whether two visible machines can make a step together on a channel of capacity 0. */
  private shakeHands(states: ArrayLike<StateId>): boolean {
    const { machines } = this.projection;
    return (
      this.handshakes &&
      machines.some(({ moves }, at) => moves[states[at]].some((move) => this.conditions.hasPartner(move, states)))
    );
  }
}

/** For each goal, the shortest prefix of a path, if any, that can really happen and ends in one of its violations. */
export function violatingPrefixes(
  projection: Projection,
  { start, steps }: Path,
  sought: Violations[],
  meter: Meter,
): [Goal, Path][] {
  const simulation = new Simulation(projection, start);
  const prefixes = new Map<Violations, Path>();
  for (let length = 0; prefixes.size < sought.length; length++) {
    meter.tick(sought.length + start.length);
    // Goals that are first violated here share one copy.
    let prefix: Path | undefined;
    for (const violations of sought) {
      if (prefixes.has(violations) || !violations.holdsIn(simulation)) continue;
      prefixes.set(violations, (prefix ??= { start, steps: steps.slice(0, length) }));
    }
    if (length === steps.length || !simulation.allows(steps[length])) break;
    simulation.apply(steps[length]);
  }
  return sought
    .filter((violations) => prefixes.has(violations))
    .map((violations) => [violations.goal, prefixes.get(violations)!]);
}
