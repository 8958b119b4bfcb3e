// Goals as conditions on the places of a folded table.
import { restrictLength, restrictWords } from '../sets/contents.js';
import { filterEdges } from '../sets/edges.js';
import { type ContentSet, NONE, Operation, type Store } from '../sets/store.js';
import { atChannel } from '../sets/transform.js';
import { type Action, asLetter, asState, type Folding } from '../semantics/folding.js';
import { type Goal, isLive, type Pattern, receiverOf } from '../semantics/goal.js';
import { effectOf } from '../semantics/projection.js';
import {
  combinations,
  EMPTY,
  type MachineId,
  type MessageId,
  RECEIVE,
  SEND,
  type StateId,
} from '../semantics/system.js';
import { WORK } from '../support/costs.js';
import { type Condition, Conditions, type Way } from './conditions.js';
import { watchedBy } from './target.js';
import { Violations } from './violations.js';

/** Consecutive heads are given by the first and the last, so that "all but one" of thousands has a short key. */
function keyOf({ channel, heads, words, full }: Condition): string {
  const listed = heads();
  const firsts = listed.filter((head, at) => listed[at - 1] !== head - 1);
  const lasts = listed.filter((head, at) => listed[at + 1] !== head + 1);
  return `${channel} ${firsts.join()} ${lasts.join()} ${words} ${full}`;
}

export class FoldedWays {
  readonly conditions: Conditions;

  constructor(
    readonly folding: Folding,
    readonly store: Store,
  ) {
    this.conditions = new Conditions(folding, store);
  }

  inStates(machine: MachineId, fits: (state: StateId) => boolean): Condition {
    return this.conditions.onHead(this.folding.placeOf[machine], (head) => head !== EMPTY && fits(asState(head)));
  }

  /** Like `inStates`, but quick to list: a hub may have as many of these as it has states. */
  private among(machine: MachineId, states: Set<StateId>): Condition {
    const heads = (): MessageId[] => [...states].sort((a, b) => a - b).map(asLetter);
    return { ...this.inStates(machine, (state) => states.has(state)), heads };
  }

  matching({ states, expressions }: Pattern): Way {
    const machines = [...states].map(([machine, set]) => this.inStates(machine, (state) => set.has(state)));
    return [...machines, ...this.conditions.matching(expressions)];
  }

  /** The way for an action to be possible. */
  enabling({ step, targets }: Action): Way {
    const { machine, channel, message } = step.move;
    const way = [this.inStates(machine, (state) => targets.has(state))];
    if (effectOf(step) === RECEIVE) way.push(this.conditions.onHead(channel, (head) => head === message));
    if (effectOf(step) === SEND && this.folding.channels[channel].capacity < Infinity)
      way.push(this.conditions.onHead(channel, () => true, false));
    return way;
  }

  /** The violations of a goal that is not a blocking one. For a live goal, these are its target. */
  of(goal: Goal): Way[] {
    const { folding, store } = this;
    if (goal.alternatives) return goal.alternatives.map((pattern) => this.matching(pattern));
    if (goal.kind === 'pattern') return [this.matching(goal)];
    const violations = new Violations(goal, folding, store);
    const receiver = receiverOf(goal);
    const watched = isLive(goal) ? watchedBy(goal, folding.whole) : receiver === undefined ? [] : [receiver];
    const states = folding.machines.map(() => 0);
    return this.byStates(watched, (chosen) => {
      watched.forEach((machine, at) => (states[machine] = chosen[at]));
      return violations.ways(states);
    });
  }

  /** Adds to each way the states that it is for. States of the first machine with the same way share it. */
  byStates(machines: MachineId[], waysFor: (states: StateId[]) => Way[]): Way[] {
    const groups = new Map<string, { way: Way; states: Set<StateId>[] }>();
    for (const states of combinations(machines.map((machine) => [...this.folding.machines[machine].states.keys()]))) {
      this.store.meter.spend(WORK.testEntry(machines.length));
      for (const way of waysFor(states)) {
        const key = `${states.slice(1).join()} ${way.map(keyOf).sort().join(';')}`;
        this.store.meter.spend(WORK.rememberState(key.length));
        if (!groups.has(key)) groups.set(key, { way, states: states.map((state) => new Set([state])) });
        groups.get(key)!.states[0]?.add(states[0]);
      }
    }
    return [...groups.values()].map(({ way, states }) => [
      ...machines.map((machine, at) => this.among(machine, states[at])),
      ...way,
    ]);
  }

  /** The function that leaves of a set the global states that fit a way. Ways that end alike share that work. */
  restriction(way: Way): (set: ContentSet) => ContentSet {
    const { store } = this;
    let label = -1;
    return way
      .toSorted((a, b) => b.channel - a.channel)
      .reduce(
        (later: (set: ContentSet) => ContentSet, condition) => {
          const own = (label = store.label(`${keyOf(condition)} ${label}`));
          const replace = (node: ContentSet): ContentSet => later(this.restrictHere(node, condition));
          return (set) => atChannel(store, set, condition.channel, Operation.Restrict, own, replace);
        },
        (set) => set,
      );
  }

  private restrictHere(node: ContentSet, { channel, allows, words, full }: Condition): ContentSet {
    const { store } = this;
    const edges = filterEdges(store.edgesOf(node, channel), allows);
    store.meter.spend(WORK.unfoldNode(store.degree(node)));
    let set = store.make(channel, edges, allows(EMPTY) ? store.exit(node, channel) : NONE);
    if (words !== undefined) set = restrictWords(store, set, channel, words);
    return full === undefined
      ? set
      : restrictLength(store, set, channel, this.folding.channels[channel].capacity, full);
  }
}

export const firstPlace = (way: Way): number => way.reduce((first, { channel }) => Math.min(first, channel), Infinity);
