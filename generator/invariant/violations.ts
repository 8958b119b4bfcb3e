import { fromExpression } from '../automata/from-expression.js';
import { acceptsWord, restrictHeads, restrictWords, sample } from '../automata/contents.js';
import { NONE, type Store } from '../automata/store.js';
import type { Goal } from '../model/goal.js';
import { type Path, Simulation } from '../model/run.js';
import { type Content, EMPTY, RECEIVE } from '../model/system.js';
import type { Projection } from '../model/projection.js';

/** What a violation needs of one channel. */
export interface Condition {
  channel: number;
  /** Indexed by the head plus one. */
  allowed: boolean[];
  /** If the head does not say it all, the automaton of the allowed words. */
  words: number | undefined;
}

/** One way to violate a goal. */
export type Way = Condition[];

const NO_WAYS: Way[] = [];

/** The violations of a goal as a projection sees them: what is hidden or forgotten may be anything. */
export class Violations {
  /** The states that violations need of visible machines. */
  readonly states: [machine: number, states: Set<number>][] = [];
  /** The ways that do not depend on the composite state. */
  readonly fixed: Way[] = NO_WAYS;
  private readonly listening: (Way[] | undefined)[][];

  constructor(
    readonly goal: Goal,
    readonly projection: Projection,
    readonly store: Store,
  ) {
    for (const [machine, states] of goal.states) {
      if (projection.machineHere[machine] >= 0) this.states.push([projection.machineHere[machine], states]);
    }
    this.listening = [];
    if (goal.kind === 'deadlock')
      this.fixed = [projection.channels.map((_, c) => this.condition(c, (head) => head === EMPTY))];
    if (goal.kind === 'pattern') this.fixed = [this.patternWay()];
  }

  ways(states: ArrayLike<number>): Way[] {
    const { goal, projection } = this;
    for (let at = 0; at < this.states.length; at++)
      if (!this.states[at][1].has(states[this.states[at][0]])) return NO_WAYS;
    if (goal.kind === 'pattern') return this.fixed;
    if (goal.kind === 'reception') {
      const machine = projection.machineHere[goal.machine!];
      return machine < 0 ? [[]] : this.refusing(machine, states[machine]);
    }
    const { machines } = projection;
    for (let machine = 0; machine < machines.length; machine++)
      if (!machines[machine].waiting[states[machine]]) return NO_WAYS;
    const unfinished = this.unfinished(states);
    if (goal.kind === 'deadlock') return unfinished ? this.fixed : NO_WAYS;
    const blocked: Way = [];
    for (let machine = 0; machine < machines.length; machine++)
      blocked.push(...this.refusing(machine, states[machine])[0]);
    if (unfinished) return [blocked];
    if (goal.machine !== undefined) return NO_WAYS;
    const channels = goal.channel === undefined ? projection.channelHere : [projection.channelHere[goal.channel]];
    return channels.map((c) => (c < 0 ? blocked : [...blocked, this.condition(c, (head) => head !== EMPTY)]));
  }

  /** Whether one global state is a violation. */
  holds(states: ArrayLike<number>, head: (channel: number) => number, word: (channel: number) => number[]): boolean {
    const ways = this.ways(states);
    for (let index = 0; index < ways.length; index++) {
      const way = ways[index];
      let at = 0;
      for (; at < way.length; at++) {
        const { channel, allowed, words } = way[at];
        if (!allowed[head(channel) + 1]) break;
        if (words !== undefined && !acceptsWord(this.store, words, word(channel))) break;
      }
      if (at === way.length) return true;
    }
    return false;
  }

  holdsIn({ states, head, word }: Simulation): boolean {
    return this.holds(states, head, word);
  }

  /** A violating content in a set, given the heads that the set allows in each channel. */
  witness(states: number[], set: number, heads: () => number[][]): Content | undefined {
    const { store } = this;
    for (const way of this.ways(states)) {
      const possible = heads();
      store.meter.spend(way.length);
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

  private unfinished(states: ArrayLike<number>): boolean {
    const { goal, projection } = this;
    if (goal.channel !== undefined) return false;
    const open = (machine: number): boolean => machine < 0 || !projection.machines[machine].final[states[machine]];
    return goal.machine === undefined ? projection.machineHere.some(open) : open(projection.machineHere[goal.machine]);
  }

  /** The way, if any, for a machine to refuse the head of every channel that it listens to. */
  private refusing(machine: number, state: number): Way[] {
    const { moves, waiting } = this.projection.machines[machine];
    const cache = (this.listening[machine] ??= []);
    if (cache[state]) return cache[state];
    const reception = this.goal.kind === 'reception';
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
    for (const [original, expression] of this.goal.expressions) {
      const channel = projection.channelHere[original];
      if (channel < 0) continue;
      const words = fromExpression(store, expression, channel, projection.channels[channel]);
      const fits = (head: number): boolean =>
        (head === EMPTY ? store.exit(words, channel) : store.after(words, channel, head)) !== NONE;
      const onlyEmpty = store.channel[words] !== channel;
      way.push({ ...this.condition(channel, fits), words: onlyEmpty ? undefined : words });
    }
    return way;
  }

  private condition(channel: number, fits: (head: number) => boolean): Condition {
    const allowed: boolean[] = [];
    for (let head = EMPTY; head < this.projection.channels[channel].sent; head++) allowed.push(fits(head));
    return { channel, allowed, words: undefined };
  }
}

/** The shortest prefix of a path that can really happen and ends in a violation. */
export function violatingPrefix({ start, steps }: Path, target: Violations): Path | undefined {
  const simulation = new Simulation(target.projection, start);
  for (let length = 0; ; length++) {
    if (target.holdsIn(simulation)) return { start, steps: steps.slice(0, length) };
    if (length === steps.length || !simulation.allows(steps[length])) return undefined;
    simulation.apply(steps[length]);
  }
}
