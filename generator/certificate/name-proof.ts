import type { CertificateDocument, Cover, Entry, Proof, Tree } from '../../shared/documents.js';
import { DEFAULT_LIMITS } from '../../shared/limits.js';
import { END, NONE, type Store } from '../automata/store.js';
import { coverOf } from '../core/goal.js';
import { Exhausted, heapRoom, OutOfTime } from '../core/meter.js';
import { EMPTY } from '../core/system.js';
import type { View } from '../core/view.js';
import { decide, type Decision } from '../search/decision-tree.js';
import type { Priorities } from '../search/priorities.js';
import type { Invariant } from '../search/problem.js';

export type NodeRow = CertificateDocument['nodes'][number];

/** A proof as the certificate will have it, with each cover tied to its goal. `size` counts its names. */
export interface NamedProof extends Omit<Proof, 'covers'> {
  covers: { goal: number; cover: Cover }[];
  nodes: NodeRow[];
  size: number;
}

/** A proof with more names than this would not fit the checker's default limit on the size of a file. */
const LARGEST = 8_000_000;

/** A generous estimate, in milliseconds, of writing and checking a proof. Small ones fit in the margin of any run. */
export const checkingTime = (size: number): number => (size < 1000 ? 0 : size / 200);

export function nameProof({ view, store, entries, goals, priorities }: Invariant): NamedProof {
  const used = reachableNodes(
    store,
    entries.map(({ set }) => set),
  );
  const edges = used.reduce((sum, node) => sum + store.first[node + 1] - store.first[node], 0);
  const size = entries.length * (view.machines.length + 4) + 4 * used.length + edges;
  if (size > LARGEST || (size > 50_000 && 250 * size > heapRoom())) throw new Exhausted();
  if (checkingTime(size) > 0 && Date.now() + checkingTime(size) > store.meter.clock.deadline) throw new OutOfTime();
  store.meter.spend(12 * size);

  const names = contentNames(store, view, used);
  const nodes = used.map((node): NodeRow => {
    const { name, messages } = view.channels[store.channel[node]];
    const pairs: [string, string][] = [];
    for (let at = store.first[node]; at < store.first[node + 1]; at += 2) {
      pairs.push([messages[store.edges[at]], names.get(store.edges[at + 1])!]);
    }
    return [names.get(node)!, name, Object.fromEntries(pairs), names.get(store.next[node]) ?? null];
  });

  const table = entries
    .toSorted((a, b) => compare(a.states, b.states))
    .map(({ states, set }): Entry => {
      const named = states.map((state, machine) => view.machines[machine].states[state]);
      const tree = priorities && treeOf(priorities, states, decide(store, priorities, states, set), new Set()).tree;
      return !tree || (Array.isArray(tree) && tree.length === states.length)
        ? [named, names.get(set)!]
        : [named, names.get(set)!, tree];
    });
  const synchronous = view.channels.filter((_, channel) => view.synchronous[channel]).map(({ name }) => name);
  const covers = goals.map((goal) => ({ goal: goal.id, cover: coverOf(view.whole, goal) }));
  const machines = view.machines.map(({ name }) => name);
  return { covers, machines, synchronous: synchronous.length > 0 ? synchronous : undefined, table, nodes, size };
}

export function compare(a: number[], b: number[]): number {
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return a[at] - b[at];
  return 0;
}

/** In ascending order, so that successors come first. */
function reachableNodes(store: Store, roots: number[]): number[] {
  const reached = new Set([NONE, END, ...roots]);
  for (const node of reached) {
    reached.add(store.next[node]);
    for (let at = store.first[node] + 1; at < store.first[node + 1]; at += 2) reached.add(store.edges[at]);
  }
  return Array.from(Int32Array.from(reached).sort().subarray(2));
}

/** Writes a decision as a tree, without the tests that nothing relies on. `needs` are the channels that leaves rely on. */
function treeOf(
  priorities: Priorities,
  states: number[],
  decision: Decision,
  tested: Set<number>,
): { tree: Tree; needs: number[] } {
  const { machines, channels } = priorities.view;
  const test = (channel: number, branches: [number, Tree][]): Tree => {
    const { name, messages } = channels[channel];
    const filled = branches.filter(([head]) => head !== EMPTY).map(([head, tree]) => [messages[head], tree] as const);
    const empty = branches.find(([head]) => head === EMPTY)?.[1];
    return { test: name, ...(empty && { empty }), ...(filled.length > 0 && { head: Object.fromEntries(filled) }) };
  };

  if ('set' in decision) {
    const { choice, heads } = decision;
    const needs = choice.active.length === machines.length ? [] : priorities.reliesOn(states, choice);
    if (2 * (needs.length + tested.size) + 10 > DEFAULT_LIMITS.depth) throw new Exhausted();
    const leaf: Tree = choice.active.toSorted((a, b) => a - b).map((machine) => machines[machine].name);
    const untested = needs.filter((channel) => !tested.has(channel));
    return { tree: untested.reduce<Tree>((tree, channel) => test(channel, [[heads[channel][0], tree]]), leaf), needs };
  }
  const inner = new Set(tested).add(decision.channel);
  const results = decision.branches.map((branch) => treeOf(priorities, states, branch.decision, inner));
  const needs = [...new Set(results.flatMap((result) => result.needs))];
  const alike =
    !needs.includes(decision.channel) && new Set(results.map(({ tree }) => JSON.stringify(tree))).size === 1;
  return {
    tree: alike
      ? results[0].tree
      : test(
          decision.channel,
          decision.branches.map(({ head }, at) => [head, results[at].tree]),
        ),
    needs,
  };
}

/** Two 32-bit hashes of a sequence of numbers. */
class Digest {
  low = 0x811c9dc5 | 0;
  high = 0x1b873593;

  add(low: number, high = low): this {
    this.low = Math.imul(this.low ^ low, 0x9e3779b1);
    this.low = (this.low ^ (this.low >>> 15)) + this.high;
    this.high = Math.imul(this.high ^ high, 0x85ebca6b) + 1;
    this.high = this.high ^ (this.high >>> 13) ^ this.low;
    return this;
  }

  include(other: Digest): this {
    return this.add(other.low, other.high);
  }

  static of(text: string): Digest {
    const digest = new Digest();
    for (let at = 0; at < text.length; at++) digest.add(text.charCodeAt(at));
    return digest;
  }

  toString(): string {
    const digits = (value: number): string => ((value >>> 0) % 36 ** 6).toString(36).padStart(6, '0');
    return digits(this.low) + digits(this.high);
  }
}

/**
 * Names each node by a hash of the set that it stands for. Proofs then share their nodes, whichever search found them,
 * and an edit of the protocol changes only the lines of the sets that changed.
 */
function contentNames(store: Store, view: View, nodes: number[]): Map<number, string> {
  const letters: Digest[][] = [];
  const digests = new Map([
    [NONE, new Digest().add(0)],
    [END, new Digest().add(1)],
  ]);
  const names = new Map([[END, 'end']]);
  for (const root of nodes) {
    const { name, messages } = view.channels[store.channel[root]];
    const labels = (letters[store.channel[root]] ??= messages.map((message) =>
      Digest.of(name).add(-1).include(Digest.of(message)),
    ));
    const digest = new Digest();
    // Within a cycle, a node is described by a walk from it.
    const order = [root];
    for (const node of order) {
      for (let at = store.first[node]; at < store.first[node + 1]; at += 2) {
        const target = store.edges[at + 1];
        digest.include(labels[store.edges[at]]);
        if (store.cycle[root] === 0 || store.cycle[target] !== store.cycle[root]) digest.include(digests.get(target)!);
        else digest.add(order.includes(target) ? order.indexOf(target) : order.push(target) - 1);
      }
      digest.add(-1).include(digests.get(store.next[node])!);
      store.meter.spend(order.length);
    }
    digests.set(root, digest.add(0).add(0));
    names.set(root, digest.toString());
  }
  return names;
}
