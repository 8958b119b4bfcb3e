// Builds the table that arbitrary choices give, so that only the checker's side conditions stand before a false proof.
import type { Cover, ProtocolDocument, Tree } from '../../shared/documents.ts';
import { type Outline, spell } from './outlines.ts';
import { type Global, Plain } from './plain.ts';
import type { Random } from './random.ts';

export interface Choices {
  hiding: boolean;
  priorities: boolean;
  synchronous: boolean;
}

/** A table with its choices. Each global state stands for all that differ from it only in hidden machines. */
export interface ArbitraryTable {
  plain: Plain;
  visible: string[];
  forgotten: Set<string | undefined>;
  synchronous: string[];
  /** By composite state. */
  trees: Record<string, Tree>;
  /** By their spelling, without the hidden machines. */
  states: Map<string, Global>;
  isActive: (global: Global, machine: number) => boolean;
}

/** Gives nothing if the table is not small and finite. */
export function arbitraryTable(
  random: Random,
  document: ProtocolDocument,
  choices: Choices,
  starts?: Global[],
): ArbitraryTable | undefined {
  const plain = new Plain(document);
  const { machines, channels } = document;
  const visible = choices.hiding ? random.subset([...machines.keys()], 70) : [...machines.keys()];
  const names = visible.map((machine) => machines[machine].name);
  const hiddenMoves = machines.flatMap(({ states }, machine) =>
    visible.includes(machine) ? [] : Object.values(states).flat(),
  );
  const forgotten = new Set<string | undefined>(hiddenMoves.flatMap(({ on }) => on ?? []));
  const synchronous = choices.synchronous ? random.some(channels).map(({ name }) => name) : [];

  const eagerness = random.pick([20, 50, 80]);
  function randomTree(depth: number): Tree {
    if (depth === 0 || random.chance(35)) return names.length > 0 ? random.some(names, eagerness) : [];
    const { name, messages = [] } = random.pick(channels);
    const shared = random.chance(50) && randomTree(depth - 1);
    const branch = () => (random.chance(3) ? undefined : shared || randomTree(depth - 1));
    return {
      test: name,
      empty: branch(),
      head: Object.fromEntries(messages.map((message) => [message, branch()])) as Record<string, Tree>,
    };
  }

  function active(tree: Tree | undefined, global: Global): string[] {
    if (tree === undefined || Array.isArray(tree)) return tree ?? [];
    const [head] = global.queues[plain.channel(tree.test)];
    return active(head === undefined ? tree.empty : tree.head![head], global);
  }

  function steps(global: Global, machine: number): Global[] {
    return plain.moves(global, machine).flatMap((move) => {
      if (forgotten.has(move.on)) return plain.after(global, machine, { to: move.to });
      if (!synchronous.includes(move.on!)) return plain.after(global, machine, move);
      const [sent, ...lost] = move.send ? plain.after(global, machine, move) : [];
      const receptions = (reader: number) =>
        plain
          .moves(sent, reader)
          .flatMap((other) => (other.receive && other.on === move.on ? plain.after(sent, reader, other) : []));
      return sent ? [...visible.flatMap(receptions), ...lost] : [];
    });
  }

  const trees = new Map<string, Tree | undefined>();
  const keyOf = (global: Global) => visible.map((machine) => global.states[machine]).join(' ');
  function isActive(global: Global, machine: number): boolean {
    const tree = trees.get(keyOf(global));
    return (tree ? active(tree, global) : names).includes(machines[machine].name);
  }

  const states = new Map<string, Global>();
  const add = (global: Global) => {
    const id = spell(document, global, names);
    if (!states.has(id)) states.set(id, global);
  };
  const emptied = (queue: string[], at: number) => (forgotten.has(channels[at].name) ? [] : queue);
  for (const start of starts ?? plain.starts()) add({ ...start, queues: start.queues.map(emptied) });
  for (const global of states.values()) {
    if (states.size > 150) return undefined;
    if (!trees.has(keyOf(global)))
      trees.set(keyOf(global), choices.priorities && random.chance(eagerness) ? randomTree(2) : undefined);
    for (const machine of visible) if (isActive(global, machine)) steps(global, machine).forEach(add);
  }
  const withTrees = Object.fromEntries([...trees].flatMap(([key, tree]) => (tree ? [[key, tree]] : [])));
  return { plain, visible: names, forgotten, synchronous, trees: withTrees, states, isActive };
}

export function outlineOf({ visible, states, trees, synchronous }: ArbitraryTable): Outline {
  const table = [...states.keys()].join(' | ');
  return { machines: visible, table, trees, ...(synchronous.length > 0 && { synchronous }) };
}

/** Covers of a random share of a claim. */
export function arbitraryCover(random: Random, { machines, channels }: ProtocolDocument, claim: string): Cover {
  const parts = [
    ...machines.map(({ name }) => `machine ${name}`),
    ...channels.map(({ name }) => `channel ${name}`),
    'alternative 1',
    'alternative 2',
  ];
  const pivot = random.pick(machines);
  return {
    claim,
    ...(random.chance(50) && { parts: random.subset(parts, 75) }),
    ...(random.chance(50) && { when: { machine: pivot.name, states: random.subset(Object.keys(pivot.states), 70) } }),
  };
}
