import type { CertificateDocument, Cover, Entry, Proof } from '../../shared/documents.js';
import { reachableNodes } from '../sets/contents.js';
import { decide } from '../invariant/decision-tree.js';
import type { Invariant } from '../invariant/invariant.js';
import { coverOf } from '../semantics/goal.js';
import { compare } from '../semantics/system.js';
import { Exhausted, heapRoom, type Meter, OutOfTime } from '../support/budget.js';
import { BYTES, WORK } from '../support/costs.js';
import { contentNames } from './node-names.js';
import { chainsOf, Choices, nameStage, wordsOf } from './stages.js';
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

/** Gives a proof up that could not be checked in the memory or the time that is left, and otherwise pays for naming it. */
export function admitProof(size: number, meter: Meter): void {
  if (size > LARGEST || (size > SURE_TO_FIT && BYTES.checkedName * size > heapRoom())) throw new Exhausted();
  if (checkingTime(size) > 0 && Date.now() + checkingTime(size) > meter.budget.deadline) throw new OutOfTime();
  meter.spend(WORK.nameProof(size));
}

export function nameProof({ projection, store, entries, goals, priorities, stages = [] }: Invariant): NamedProof {
  const choices = new Choices(projection);
  const chains = stages.map((stage) => chainsOf(store, stage, choices));
  const links = chains.flatMap((each) => [...each.values()].flat());
  const used = reachableNodes(
    store,
    [...entries, ...links].map(({ set }) => set),
  );
  const edges = used.reduce((sum, node) => sum + 2 * store.degree(node), 0);
  const size = entries.length * (projection.machines.length + 4) + 4 * used.length + edges + 6 * links.length;
  admitProof(size, store.meter);

  const names = contentNames(store, projection, used);
  const nodes = used.map((node): NodeRow => {
    const { name, messages } = projection.channels[store.channelOf(node)];
    const pairs = store.successors(node).map(([message, target]) => [messages[message], names.get(target)!] as const);
    return [names.get(node)!, name, Object.fromEntries(pairs), names.get(store.nextOf(node)) ?? null];
  });

  const sorted = entries.toSorted((a, b) => compare(a.states, b.states));
  const table = sorted.map(({ states, set }): Entry => {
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
  const stageOf = new Map(stages.flatMap((stage, at) => stage.goals.map((goal) => [goal, at])));
  const covers = goals.map((goal) => {
    const words = stageOf.has(goal) ? wordsOf(store, projection.whole, goal) : undefined;
    const ranks = stageOf.has(goal) && { stage: stageOf.get(goal), ...(words && { words }) };
    return { goal: goal.id, cover: { ...coverOf(projection.whole, goal), ...ranks } };
  });
  const machines = projection.machines.map(({ name }) => name);
  const proof = { covers, machines, synchronous: synchronous.length > 0 ? synchronous : undefined, table, nodes, size };
  if (stages.length === 0) return proof;
  const places = new Map(sorted.map(({ states }, at) => [states.join(), at]));
  const named = stages.map((stage, at) =>
    nameStage(projection, stage, chains[at], { entries: places, nodes: names, choices }),
  );
  return { ...proof, steps: choices.list, stages: named };
}
