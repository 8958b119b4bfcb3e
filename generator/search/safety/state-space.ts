import { unionOf } from '../../sets/combine.js';
import { prefixed } from '../../sets/contents.js';
import { type ContentSet, END, type Store } from '../../sets/store.js';
import type { Entry } from '../../invariant/invariant.js';
import { type Projection, type Transition, transitionsFrom } from '../../semantics/projection.js';
import type { Path } from '../../semantics/run.js';
import {
  type ChannelId,
  type Content,
  type MachineId,
  type MessageId,
  RECEIVE,
  SEND,
  type StateId,
} from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { BYTES, WORK } from '../../support/costs.js';
import { IntTable, withRoom } from '../../support/int-table.js';
import { PackedStates, Words } from './packed-states.js';

/**
 * The global states found so far in a projection without synchronous channels, each with the step that first led to it.
 * One of them at a time is unpacked in `vector`: the state of each machine, then the word of each channel.
 */
export class StateSpace {
  readonly vector: Int32Array;
  readonly words: Words;
  private readonly packed: PackedStates;
  private parents: Int32Array = new Int32Array(16);
  private arrivals: Int32Array = new Int32Array(16);
  private readonly transitions: Transition[] = [];
  /** For each machine and state, once met, the range of its steps in `transitions`. */
  private readonly ranges: ([number, number] | undefined)[][];
  private readonly offset: number;

  constructor(
    private readonly projection: Projection,
    private readonly meter: Meter,
    private readonly follows: (step: Transition) => boolean = () => true,
  ) {
    this.offset = projection.machines.length;
    this.vector = new Int32Array(this.offset + projection.channels.length);
    this.words = new Words(meter);
    this.packed = new PackedStates(this.vector.length, meter);
    this.ranges = projection.machines.map(() => []);
  }

  get size(): number {
    return this.packed.size;
  }

  readonly head = (channel: ChannelId): MessageId => this.words.head[this.vector[this.offset + channel]];
  readonly word = (channel: ChannelId): MessageId[] => this.words.spell(this.vector[this.offset + channel]);

  /** The composite state in `vector`. */
  states(): StateId[] {
    return Array.from(this.vector.subarray(0, this.offset));
  }

  /** The content in `vector`. */
  content(): Content {
    return this.projection.channels.map((_, channel) => this.word(channel));
  }

  load(state: number): void {
    this.packed.read(state, this.vector);
  }

  addInitial(states: StateId[], content = this.projection.channels.map(({ initial }) => initial)): number {
    this.vector.set(states);
    content.forEach((word, channel) => {
      this.vector[this.offset + channel] = word.reduce((prefix, message) => this.words.append(prefix, message), 0);
    });
    return this.record(-1, -1);
  }

  /**
   * Follows the moves of some machines from the loaded state. `visit` sees each successor in `vector`, with its number,
   * whether it is new, the step to it, and the length of the channel that the step wrote to.
   */
  expand(
    state: number,
    active: MachineId[],
    visit: (next: number, fresh: boolean, step: Transition, length: number) => void,
  ): void {
    const { vector, words, transitions, offset } = this;
    let work = WORK.loadState(vector.length);
    for (let index = 0; index < active.length; index++) {
      const machine = active[index];
      const from = vector[machine];
      const range = this.ranges[machine][from] ?? this.learn(machine, from);
      work += WORK.tryMoves(range[1] - range[0]);
      for (let at = range[0]; at < range[1]; at++) {
        const step = transitions[at];
        const { kind, channel, message, to } = step.move;
        const field = offset + channel;
        const word = channel < 0 ? 0 : vector[field];
        let length = 0;
        const { partner } = step;
        if (partner) {
          if (vector[partner.machine] !== partner.from) continue;
          vector[partner.machine] = partner.to;
        } else if (kind === RECEIVE) {
          if (words.head[word] !== message) continue;
          vector[field] = words.tail(word);
        } else if (kind === SEND && !step.lost) {
          if (words.length[word] >= this.projection.channels[channel].capacity) continue;
          vector[field] = words.append(word, message);
          length = words.length[word] + 1;
        }
        vector[machine] = to;
        const size = this.packed.size;
        const next = this.record(state, at);
        work += WORK.packState(vector.length);
        this.meter.tick(vector.length);
        visit(next, next === size, step, length);
        vector[machine] = from;
        if (partner) vector[partner.machine] = partner.from;
        if (channel >= 0) vector[field] = word;
      }
    }
    this.meter.spend(work);
  }

  /** Leaves `vector` as it is. */
  pathTo(state: number): Path {
    const steps: Transition[] = [];
    for (; this.parents[state] >= 0; state = this.parents[state]) steps.push(this.transitions[this.arrivals[state]]);
    const start = new Int32Array(this.vector.length);
    this.packed.read(state, start);
    return { start: [...start.subarray(0, this.offset)], steps: steps.reverse() };
  }

  /** The states found, as a table. */
  entries(store: Store): Entry[] {
    const { vector, offset } = this;
    const composites = new PackedStates(offset, this.meter);
    const groups: { states: StateId[]; sets: ContentSet[] }[] = [];
    const spelt = new IntTable(this.meter);
    for (let state = 0; state < this.size; state++) {
      this.load(state);
      let set = END;
      for (let channel = vector.length - offset - 1; channel >= 0; channel--) {
        const word = vector[offset + channel];
        if (word === 0) continue;
        const known = spelt.get(channel, word, set);
        set = (
          known >= 0 ? known : spelt.set(channel, word, set, prefixed(store, channel, this.word(channel), set))
        ) as ContentSet;
      }
      const composite = composites.add(vector);
      if (composite === groups.length) {
        this.meter.hold(BYTES.tabulatedEntry(offset));
        groups.push({ states: this.states(), sets: [] });
      }
      groups[composite].sets.push(set);
      this.meter.spend(WORK.tabulateState(vector.length));
    }
    return groups.map(({ states, sets }) => ({ states, set: unionOf(store, sets) }));
  }

  private learn(machine: MachineId, state: StateId): [number, number] {
    const start = this.transitions.length;
    for (const step of transitionsFrom(this.projection, machine, state))
      if (this.follows(step)) this.transitions.push(step);
    return (this.ranges[machine][state] = [start, this.transitions.length]);
  }

  private record(parent: number, arrival: number): number {
    const size = this.packed.size;
    const state = this.packed.add(this.vector);
    if (state < size) return state;
    this.parents = withRoom(this.parents, size + 1, this.meter);
    this.arrivals = withRoom(this.arrivals, size + 1, this.meter);
    this.parents[state] = parent;
    this.arrivals[state] = arrival;
    return state;
  }
}
