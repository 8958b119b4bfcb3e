// Builds the table that arbitrary choices give, so that only the checker's side conditions stand before a false proof.
import type { Cover, ProtocolDocument, Tree } from '../../shared/documents.ts';
import type { Sketch } from './certificates.ts';
import { type Global, Plain } from './plain.ts';
import type { Random } from './random.ts';

export interface Choices {
  hiding: boolean;
  priorities: boolean;
  synchronous: boolean;
}

/** Gives nothing if the table is not small and finite. */
export function arbitraryProof(
  random: Random,
  document: ProtocolDocument,
  choices: Choices,
  covers: Cover[],
): Sketch | undefined {
  const plain = new Plain(document);
  const { machines, channels } = document;
  const visible = choices.hiding ? random.subset([...machines.keys()], 70) : [...machines.keys()];
  const names = visible.map((machine) => machines[machine].name);
  const hiddenMoves = machines.flatMap(({ states }, machine) =>
    visible.includes(machine) ? [] : Object.values(states).flat(),
  );
  const forgotten = new Set(hiddenMoves.map(({ on }) => on));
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

  const entries = new Map<string, { contents: Global[]; tree?: Tree }>();
  const keyOf = (global: Global) => visible.map((machine) => global.states[machine]).join(' ');
  const seen = new Map(plain.starts().map((global) => [JSON.stringify([keyOf(global), global.queues]), global]));
  for (const global of seen.values()) {
    if (seen.size > 150) return undefined;
    const key = keyOf(global);
    if (!entries.has(key))
      entries.set(key, {
        contents: [],
        tree: choices.priorities && random.chance(eagerness) ? randomTree(2) : undefined,
      });
    const { contents, tree } = entries.get(key)!;
    contents.push(global);
    const moving = visible.filter((machine) => !tree || active(tree, global).includes(machines[machine].name));
    for (const next of moving.flatMap((machine) => steps(global, machine))) {
      const id = JSON.stringify([keyOf(next), next.queues]);
      if (!seen.has(id)) seen.set(id, next);
    }
  }
  const words = ({ queues }: Global) =>
    Object.fromEntries(channels.map(({ name }, channel) => [name, queues[channel]]));
  const table = [...entries].map(([key, { contents, tree }]): Sketch['table'][0] =>
    tree ? [key, contents.map(words), tree] : [key, contents.map(words)],
  );
  return { covers, machines: names, synchronous, table };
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
