// A folded table in a store, in which a machine is a channel that holds one message, its state.
import type { Folded } from '../../shared/documents.js';
import { restrictHeads } from '../sets/contents.js';
import { intern } from '../sets/intern.js';
import { layerOf } from '../sets/layer.js';
import { take } from '../sets/steps.js';
import { type ContentSet, END, NONE, type Store } from '../sets/store.js';
import type { Projection } from '../semantics/projection.js';
import { type Channel, type ChannelId, compare, EMPTY, type MachineId, type StateId } from '../semantics/system.js';
import { byName, nodeReader } from './read-nodes.js';
import type { ReadEntry } from './read-proof.js';

/** A visible machine or a kept channel, in the shape of a channel. */
export type FoldedPlace = Channel & ({ machine: MachineId } | { machine?: undefined; channel: ChannelId });

/** The names of the machines, or of the channels, in the order of a folded table. */
export function namesIn({ order }: Folded, kind: 'machine' | 'channel'): string[] {
  return order.filter((place) => place.startsWith(`${kind} `)).map((place) => place.slice(kind.length + 1));
}

export class FoldedTable {
  readonly places: FoldedPlace[];
  readonly setOf: (node: string) => ContentSet;
  private readonly plain = new Map([NONE, END].map((set) => [set, set]));

  /** The channels of the projection must be in the table's order. */
  constructor(
    private readonly store: Store,
    { machines, channels }: Projection,
    { order, nodes }: Folded,
  ) {
    const known = new Map<string, FoldedPlace>();
    channels.forEach((each, channel) => known.set(`channel ${each.name}`, { ...each, channel }));
    machines.forEach(({ name, states: messages }, machine) => {
      const unused = { lossy: false, capacity: 1, initial: [], writers: [], readers: [] };
      known.set(`machine ${name}`, { ...unused, name, messages, sent: messages.length, machine });
    });
    const names = order.filter((name) => known.has(name));
    this.places = names.map((name) => known.get(name)!);
    const numbers = new Map(names.map((name, number) => [name, { number, letters: this.places[number].messages }]));
    this.setOf = nodeReader(store, byName(nodes), numbers);
  }

  /** An entry for each composite state of a node, unless it has more than `most`. */
  unfold(root: string, most: number): ReadEntry[] | undefined {
    let partial = [{ states: [] as StateId[], set: this.setOf(root) }];
    for (const [place, { machine, messages }] of this.places.entries()) {
      if (machine === undefined) continue;
      const longer: typeof partial = [];
      for (const { states, set } of partial) {
        for (const state of messages.keys()) {
          const rest = this.fixed(set, place, state);
          if (rest !== NONE) longer.push({ states: Object.assign([...states], { [machine]: state }), set: rest });
        }
        if (longer.length > most) return undefined;
      }
      partial = longer;
    }
    return partial
      .map(({ states, set }) => ({
        states,
        set: this.inChannels(set),
        row: 0,
        contentsOf: (node: string) => this.inChannels(this.at(states, this.setOf(node))),
      }))
      .sort((a, b) => compare(a.states, b.states));
  }

  /** What remains of the words in which one machine is in a state, with its place left empty. */
  private fixed(set: ContentSet, place: number, state: number): ContentSet {
    return restrictHeads(this.store, take(this.store, set, place, state), place, [EMPTY]);
  }

  private at(states: StateId[], set: ContentSet): ContentSet {
    return this.places.reduce(
      (rest, { machine }, place) => (machine === undefined ? rest : this.fixed(rest, place, states[machine])),
      set,
    );
  }

  /** A set in which all machines' places are empty, with the projection's numbers for its channels. */
  private inChannels(set: ContentSet): ContentSet {
    const known = this.plain.get(set);
    if (known !== undefined) return known;
    const { store } = this;
    const place = this.places[store.channelOf(set)];
    if (place.machine !== undefined) throw new Error('a machine is left in an unfolded set');
    const { edges, exits } = layerOf(store, set, store.channelOf(set));
    const result = intern(store, place.channel, { edges, exits: exits.map((exit) => this.inChannels(exit)) });
    this.plain.set(set, result);
    return result;
  }
}
