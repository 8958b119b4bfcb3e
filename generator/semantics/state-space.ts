// The steps of `step.ts` once more, on packed states, for searches that hold millions of them. A plain configuration costs
// several allocations for each step, where this changes a few numbers and changes them back. A test keeps the two equal.
import { type Projection, type Transition, transitionsFrom } from './projection.js';
import type { Path } from './run.js';
import { type ChannelId, type Content, type MachineId, type MessageId, RECEIVE, SEND, type StateId } from './system.js';
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';
import { withRoom } from '../support/int-table.js';
import { PackedStates, WordTable } from './packed-states.js';

/**
 * Sees a successor in `vector`, with its number, whether it is new, the step to it, and the length of the channel that the
 * step wrote to.
 */
export type Visitor = (next: number, fresh: boolean, step: Transition, length: number) => void;

/**
 * The global states found so far in a projection without synchronous channels, each with the step that first led to it.
 * One of them at a time is unpacked in `vector`: the state of each machine, then the word of each channel.
 */
export class StateSpace {
  readonly vector: Int32Array;
  readonly words: WordTable;
  private readonly packed: PackedStates;
  private parents: Int32Array = new Int32Array(16);
  private arrivals: Int32Array = new Int32Array(16);
  private readonly transitions: Transition[] = [];
  /** For each machine and state, once met, the range of its steps in `transitions`. */
  private readonly ranges: ([number, number] | undefined)[][];
  /** Where the words begin in `vector`. */
  readonly offset: number;

  constructor(
    private readonly projection: Projection,
    readonly meter: Meter,
    private readonly follows: (step: Transition) => boolean = () => true,
  ) {
    this.offset = projection.machines.length;
    this.vector = new Int32Array(this.offset + projection.channels.length);
    this.words = new WordTable(meter);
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

  /** Expands one state after another, until `next` gives -1. Each is yielded once it is expanded, and is still loaded. */
  *explore(next: () => number, visit: Visitor): Generator<number> {
    const everyone = [...this.projection.machines.keys()];
    for (let state = next(); state >= 0; state = next()) {
      this.load(state);
      this.expand(state, everyone, visit);
      yield state;
    }
  }

  /** Follows the moves of some machines from the loaded state. */
  expand(state: number, active: MachineId[], visit: Visitor): void {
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
