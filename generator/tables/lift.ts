// From regular sets to relations, by the construction in the proof of Thm 8.3.
//
// Let a machine write one channel only, and be the only reader of those that it reads. A run can put off its moves until
// its messages are needed, so every reachable state comes from one in which its channel is empty by moves of that machine
// alone (Lemma 8.11). On a ring, this fills the synchronous channels one after another, starting after the kept one.
import { unionOf } from '../sets/combine.js';
import { subsetsOf } from '../sets/determinise.js';
import { intern } from '../sets/intern.js';
import { type Layer, layerOf } from '../sets/layer.js';
import { take } from '../sets/steps.js';
import { type ContentSet, END, NONE, Operation, type Store } from '../sets/store.js';
import { atChannel } from '../sets/transform.js';
import type { Entry } from '../invariant/invariant.js';
import type { Projection } from '../semantics/projection.js';
import { type ChannelId, type MachineId, RECEIVE, SEND, type StateId, type System } from '../semantics/system.js';
import { BYTES, WORK } from '../support/costs.js';
import { groupBy } from '../support/group-by.js';

/** An order in which all the synchronous channels can be filled, if there is one. */
export function liftingOrder({ machines, channels, synchronous }: Projection): ChannelId[] | undefined {
  const waiting = new Set([...channels.keys()].filter((channel) => synchronous[channel]));
  const canFill = (filled: ChannelId): boolean =>
    machines[channels[filled].writers[0]].moves.flat().every(({ kind, channel }) => {
      if (kind === RECEIVE) return !waiting.has(channel) && channels[channel].readers.length === 1;
      return kind !== SEND || channel === filled;
    });
  const order: ChannelId[] = [];
  while (waiting.size > 0) {
    const next = [...waiting].find(canFill);
    if (next === undefined) return undefined;
    waiting.delete(next);
    order.push(next);
  }
  return order;
}

/** The entries of all the global states that those of a consistent Thm 8.5 table lead to. */
export function lift(store: Store, system: System, entries: Entry[], order: ChannelId[]): Entry[] {
  return order.reduce((table, channel) => {
    const [machine] = system.channels[channel].writers;
    const groups = groupBy(table, ({ states }) => states.with(machine, 0).join());
    return [...groups.values()].flatMap((group) => runAlone(store, system, machine, channel, group));
  }, entries);
}

/** A state of the machine that runs alone, with what remains of the other channels. */
interface Node {
  state: StateId;
  rest: ContentSet;
  /** The nodes that follow without a message being written, and those that follow with one. */
  silent: number[];
  writing: number[];
}

/**
 * Lemma 8.10, for entries that differ only in the state of `machine`. A regular set has finitely many remainders, so the
 * nodes are finite, and they form an automaton for what is written to `channel`.
 */
function runAlone(store: Store, system: System, machine: MachineId, channel: ChannelId, group: Entry[]): Entry[] {
  const nodes: Node[] = [];
  const numbers = new Map<string, number>();
  function numberOf(state: StateId, rest: ContentSet): number {
    const key = `${state} ${rest}`;
    store.meter.spend(WORK.findEntry(2));
    if (!numbers.has(key)) numbers.set(key, nodes.push({ state, rest, silent: [], writing: [] }) - 1);
    return numbers.get(key)!;
  }
  const starts = group.map(({ states, set }) => numberOf(states[machine], set));
  for (const { state, rest, silent, writing } of nodes) {
    for (const move of system.machines[machine].moves[state]) {
      const after = move.kind === RECEIVE ? take(store, rest, move.channel, move.message) : rest;
      if (after === NONE) continue;
      const next = numberOf(move.to, after);
      if (move.kind === SEND) writing.push(move.message, next);
      if (move.kind !== SEND || system.channels[channel].lossy) silent.push(next);
    }
  }

  const closures = nodes.map((node) => {
    const closure = new Set([node]);
    for (const { silent } of closure) for (const next of silent) closure.add(nodes[next]);
    store.meter.spend(WORK.joinSubset(closure.size));
    return [...closure];
  });
  const edges = closures.map((closure) => closure.flatMap(({ writing }) => writing));
  return [...new Set(nodes.map(({ state }) => state))].map((end) => {
    const restsAt = (closure: Node[]): ContentSet[] =>
      closure.flatMap(({ state, rest }) => (state === end ? rest : []));
    const exits = closures.map((closure) => unionOf(store, restsAt(closure)));
    store.meter.hold(BYTES.entry(system.machines.length));
    const set = withWritten(store, channel, subsetsOf(store, { edges, exits }, starts));
    return { states: group[0].states.with(machine, end), set };
  });
}

/** The contents in which `channel` has a word of a layer, and all others, earlier ones too, are in that word's exit. */
function withWritten(store: Store, channel: ChannelId, { edges, exits }: Layer): ContentSet {
  const products = [...new Set(exits)].map((rest) => {
    if (rest === NONE) return NONE;
    const words = intern(store, channel, { edges, exits: exits.map((exit) => (exit === rest ? END : NONE)) });
    const own = layerOf(store, words, channel);
    return atChannel(store, rest, channel, Operation.Words, store.label(`written ${channel} ${words}`), (later) =>
      intern(store, channel, { edges: own.edges, exits: own.exits.map((exit) => (exit === END ? later : NONE)) }),
    );
  });
  return unionOf(store, products);
}
