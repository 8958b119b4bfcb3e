import { acceptsWord, restrictHeads, restrictWords, sample } from '../automata/contents.js';
import { fromExpression } from '../automata/from-expression.js';
import { type ContentSet, NONE, type Store } from '../automata/store.js';
import { type Goal, receiverOf } from '../model/goal.js';
import type { Projection } from '../model/projection.js';
import { type Path, Simulation } from '../model/run.js';
import {
  type ChannelId,
  type Content,
  EMPTY,
  type MachineId,
  type MessageId,
  RECEIVE,
  type StateId,
} from '../model/system.js';
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';

/** What a violation needs of one channel. */
export interface Condition {
  channel: ChannelId;
  /** Indexed by the head plus one. */
  allowed: boolean[];
  /** If the head does not say it all, the automaton of the allowed words. */
  words: ContentSet | undefined;
}

/** One way to violate a goal. */
export type Way = Condition[];

const NO_WAYS: Way[] = [];

/** The violations of a goal as a projection sees them: what is hidden or forgotten may be anything. */
export class Violations {
  /** The states that violations need of visible machines. */
  readonly states: [machine: MachineId, states: Set<StateId>][] = [];
  /** The ways that do not depend on the composite state. */
  readonly fixed: Way[];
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
    this.fixed = this.fixedWays();
  }

  /** The ways to violate the goal in a composite state. */
  ways(states: ArrayLike<StateId>): Way[] {
    for (let at = 0; at < this.states.length; at++)
      if (!this.states[at][1].has(states[this.states[at][0]])) return NO_WAYS;
    switch (this.goal.kind) {
      case 'deadlock':
        return this.allWaiting(states) && this.unfinished(states) ? this.fixed : NO_WAYS;
      case 'stuck':
        return this.allWaiting(states) ? this.stuckWays(states) : NO_WAYS;
      case 'reception': {
        const machine = this.projection.machineHere[this.goal.machine!];
        return machine < 0 ? [[]] : this.refusing(machine, states[machine]);
      }
      case 'pattern':
        return this.fixed;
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
      const way = ways[index];
      let at = 0;
      for (; at < way.length; at++) {
        const { channel, allowed, words } = way[at];
        if (!allowed[head(channel) + 1]) break;
        if (words !== undefined && !acceptsWord(this.store, words, word(channel))) break;
      }
      this.store.meter.tick(at);
      if (at === way.length) return true;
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
      if (way.some(({ channel, allowed }) => !possible[channel].some((head) => allowed[head + 1]))) continue;
      let rest = set;
      for (const { channel, allowed, words } of way) {
        if (words !== undefined) rest = restrictWords(store, rest, channel, words);
        else if (!possible[channel].every((head) => allowed[head + 1])) {
          rest = restrictHeads(
            store,
            rest,
            channel,
            possible[channel].filter((head) => allowed[head + 1]),
          );
        }
      }
      if (rest !== NONE) return sample(store, rest, this.projection.channels.length);
    }
    return undefined;
  }

  private fixedWays(): Way[] {
    switch (this.goal.kind) {
      case 'deadlock':
        return [this.projection.channels.map((_, channel) => this.condition(channel, (head) => head === EMPTY))];
      case 'pattern':
        return [this.patternWay()];
      case 'stuck':
      case 'reception':
        return NO_WAYS;
    }
  }

  private allWaiting(states: ArrayLike<StateId>): boolean {
    const { machines } = this.projection;
    for (let machine = 0; machine < machines.length; machine++)
      if (!machines[machine].waiting[states[machine]]) return false;
    return true;
  }

  /** Every machine refuses what it is offered, and one has not finished or some channel is not empty. */
  private stuckWays(states: ArrayLike<StateId>): Way[] {
    const { goal, projection } = this;
    const blocked: Way = [];
    for (let machine = 0; machine < projection.machines.length; machine++)
      for (const condition of this.refusing(machine, states[machine])[0]) blocked.push(condition);
    if (this.unfinished(states)) return [blocked];
    if (goal.machine !== undefined) return NO_WAYS;
    const channels = goal.channel === undefined ? projection.channelHere : [projection.channelHere[goal.channel]];
    return channels.map((channel) => {
      this.store.meter.tick(blocked.length);
      return channel < 0 ? blocked : [...blocked, this.condition(channel, (head) => head !== EMPTY)];
    });
  }

  private unfinished(states: ArrayLike<StateId>): boolean {
    const { goal, projection } = this;
    if (goal.channel !== undefined) return false;
    const open = (machine: MachineId): boolean => machine < 0 || !projection.machines[machine].final[states[machine]];
    return goal.machine === undefined ? projection.machineHere.some(open) : open(projection.machineHere[goal.machine]);
  }

  /** The way, if any, for a machine to refuse the head of every channel that it listens to. */
  private refusing(machine: MachineId, state: StateId): Way[] {
    const { moves, waiting } = this.projection.machines[machine];
    const cache = (this.refusals[machine] ??= []);
    if (cache[state]) return cache[state];
    // A lone receiver is at fault only if there is a message to refuse. A blocked one may also face an empty channel.
    const reception = receiverOf(this.goal) !== undefined;
    if (!waiting[state] || (reception && moves[state].length === 0)) return (cache[state] = NO_WAYS);
    const taken = new Map<number, Set<number>>();
    for (const move of moves[state]) {
      const { kind, channel, message } = move.origin ?? move;
      if (kind === RECEIVE) taken.set(channel, (taken.get(channel) ?? new Set<number>()).add(message));
    }
    const way: Way = [];
    for (const [channel, messages] of taken) {
      const { sent } = this.projection.whole.channels[channel];
      if (reception && [...messages].filter((message) => message < sent).length === sent)
        return (cache[state] = NO_WAYS);
      const here = this.projection.channelHere[channel];
      if (here >= 0) way.push(this.condition(here, (head) => (head === EMPTY ? !reception : !messages.has(head))));
    }
    return (cache[state] = [way]);
  }

  private patternWay(): Way {
    const { projection, store } = this;
    const way: Way = [];
    store.meter.tick(this.goal.expressions.size);
    for (const [original, expression] of this.goal.expressions) {
      const channel = projection.channelHere[original];
      if (channel < 0) continue;
      const words = fromExpression(store, expression, channel, projection.channels[channel]);
      const fits = (head: MessageId): boolean =>
        (head === EMPTY ? store.exit(words, channel) : store.after(words, channel, head)) !== NONE;
      const onlyEmpty = store.channelOf(words) !== channel;
      way.push({ ...this.condition(channel, fits), words: onlyEmpty ? undefined : words });
    }
    return way;
  }

  private condition(channel: ChannelId, fits: (head: MessageId) => boolean): Condition {
    const allowed: boolean[] = [];
    for (let head = EMPTY; head < this.projection.channels[channel].sent; head++) allowed.push(fits(head));
    this.store.meter.tick(allowed.length);
    return { channel, allowed, words: undefined };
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
