import type { CertificateDocument, Cover, Entry, Proof } from '../../shared/documents.js';
import { type ContentSet, END, NONE, type Store } from '../automata/store.js';
import { decide } from '../invariant/decision-tree.js';
import type { Invariant } from '../invariant/invariant.js';
import { coverOf } from '../model/goal.js';
import { compare } from '../model/system.js';
import { Exhausted, heapRoom, OutOfTime } from '../support/budget.js';
import { BYTES, WORK } from '../support/costs.js';
import { contentNames } from './node-names.js';
import { treeOf } from './trees.js';

export type NodeRow = CertificateDocument['nodes'][number];

/** A proof as the certificate will have it, with each cover tied to its goal. `size` counts its names. */
export interface NamedProof extends Omit<Proof, 'covers'> {
  covers: { goal: number; cover: Cover }[];
  nodes: NodeRow[];
  size: number;
}

/** A proof with more names than this would not fit the checker's default limit on the size of a file. */
const LARGEST = 8_000_000;
/** A proof with at most this many names fits the margin of any heap. */
const SURE_TO_FIT = 50_000;

/** A generous estimate, in milliseconds, of writing and checking a proof. Small ones fit in the margin of any run. */
export const checkingTime = (size: number): number => (size < 1000 ? 0 : size / 200);

export function nameProof({ projection, store, entries, goals, priorities }: Invariant): NamedProof {
  const used = reachableNodes(
    store,
    entries.map(({ set }) => set),
  );
  const edges = used.reduce((sum, node) => sum + 2 * store.degree(node), 0);
  const size = entries.length * (projection.machines.length + 4) + 4 * used.length + edges;
  if (size > LARGEST || (size > SURE_TO_FIT && BYTES.checkedName * size > heapRoom())) throw new Exhausted();
  if (checkingTime(size) > 0 && Date.now() + checkingTime(size) > store.meter.budget.deadline) throw new OutOfTime();
  store.meter.spend(WORK.nameProof(size));

  const names = contentNames(store, projection, used);
  const nodes = used.map((node): NodeRow => {
    const { name, messages } = projection.channels[store.channelOf(node)];
    const pairs = store.successors(node).map(([message, target]) => [messages[message], names.get(target)!] as const);
    return [names.get(node)!, name, Object.fromEntries(pairs), names.get(store.nextOf(node)) ?? null];
  });

  const table = entries
    .toSorted((a, b) => compare(a.states, b.states))
    .map(({ states, set }): Entry => {
      store.meter.tick(states.length);
      const named = states.map((state, machine) => projection.machines[machine].states[state]);
      const tree = priorities && treeOf(priorities, states, decide(store, priorities, states, set), new Set()).tree;
      return !tree || (Array.isArray(tree) && tree.length === states.length)
        ? [named, names.get(set)!]
        : [named, names.get(set)!, tree];
    });
  const synchronous = projection.channels
    .filter((_, channel) => projection.synchronous[channel])
    .map(({ name }) => name);
  const covers = goals.map((goal) => ({ goal: goal.id, cover: coverOf(projection.whole, goal) }));
  const machines = projection.machines.map(({ name }) => name);
  return { covers, machines, synchronous: synchronous.length > 0 ? synchronous : undefined, table, nodes, size };
}

/** In ascending order, so that successors come first. */
function reachableNodes(store: Store, roots: ContentSet[]): ContentSet[] {
  const reached = new Set([NONE, END, ...roots]);
  for (const node of reached) {
    reached.add(store.nextOf(node));
    for (let edge = 0; edge < store.degree(node); edge++) reached.add(store.targetAt(node, edge));
    store.meter.tick(store.degree(node));
  }
  return Array.from(Int32Array.from(reached).sort().subarray(2)) as ContentSet[];
}
