// Finds a table as a finite list of cells, under random priorities.
import type { Random } from '../../../support/random.ts';
import type { Tree } from '../judge/documents.ts';
import { knownMoves, movesAt, type Known } from '../judge/protocol.ts';
import { statesAfter, stepsOf, type Step } from '../judge/steps.ts';
import { isKept, type View } from '../judge/table.ts';
import { needs } from '../judge/trees.ts';
import { anyHead, type Way } from '../judge/ways.ts';

/** Ends a word that any messages may follow. It is never the head. */
export const MORE = null;
export type Word = (string | typeof MORE)[];

/** A composite state with a word for each channel that is not empty. */
export interface Cell {
  known: Known;
  words: Record<string, Word>;
}

export interface Vertex extends Cell {
  tree: Tree | undefined;
  active: string[];
  /** The possible steps, each with the cells that hold its results. */
  steps: [Step, Vertex[]][];
}

const LONGEST_EXACT = 2;
const MOST_CELLS = 40;

export const stateKey = ({ known }: Cell): string => JSON.stringify([...known.values()]);

function closedTree(random: Random, view: View, known: Known, path: Way): Tree {
  const untested = [...view.protocol.channels.values()].filter(
    (channel) => isKept(view, channel) && !path.some((test) => test.channel === channel.name),
  );
  if (untested.length > 0 && random.chance(path.length === 0 ? 60 : 20)) {
    const channel = random.pick(untested);
    const [empty, ...branches] = anyHead(channel).map((head) =>
      closedTree(random, view, known, [...path, { channel: channel.name, heads: [head] }]),
    );
    return {
      test: channel.name,
      empty,
      head: Object.fromEntries(channel.alphabet.map((message, at) => [message, branches[at]])),
    };
  }
  const active = new Set(random.some(view.visible));
  for (const machine of active) {
    const moves = movesAt(view.protocol, machine, known.get(machine));
    for (const needed of moves.flatMap((move) => needs(view, path, move))) active.add(needed);
  }
  return [...active];
}

function activeAt(tree: Tree, cell: Cell): string[] {
  if (Array.isArray(tree)) return tree;
  const head = cell.words[tree.test]?.[0];
  return activeAt((head ? tree.head?.[head] : tree.empty) ?? [], cell);
}

function wordsAfter(word: Word, { move, changes }: Step): Word[] {
  const { capacity, alphabet } = changes!;
  if (move.send === undefined) {
    if (word[0] !== move.receive) return [];
    return word[1] === MORE ? [[], ...alphabet.map((message) => [message, MORE])] : [word.slice(1)];
  }
  if (capacity !== undefined) return word.length < capacity ? [[...word, move.send]] : [];
  if (word.includes(MORE)) return [word];
  return [[...word, word.length < LONGEST_EXACT ? move.send : MORE]];
}

function cellsAfter({ known, words }: Cell, step: Step): Cell[] {
  const after = statesAfter(known, step);
  if (!step.changes) return [{ known: after, words }];
  const { name } = step.changes;
  return wordsAfter(words[name] ?? [], step).map((word) => ({ known: after, words: { ...words, [name]: word } }));
}

/** Gives nothing if there are too many cells. `treeChance` is the percentage of entries that get a tree. */
export function exploreCells(random: Random, view: View, starts: Cell[], treeChance: number): Vertex[] | undefined {
  const trees = new Map<string, Tree | undefined>();
  const vertices = new Map<string, Vertex>();
  const vertexOf = (cell: Cell): Vertex => {
    const state = stateKey(cell);
    const key = state + JSON.stringify([...view.protocol.channels.keys()].map((channel) => cell.words[channel] ?? []));
    if (!trees.has(state)) {
      trees.set(
        state,
        view.visible.length > 0 && random.chance(treeChance) ? closedTree(random, view, cell.known, []) : undefined,
      );
    }
    const tree = trees.get(state);
    if (!vertices.has(key))
      vertices.set(key, { ...cell, tree, active: activeAt(tree ?? view.visible, cell), steps: [] });
    return vertices.get(key)!;
  };
  starts.forEach(vertexOf);
  for (const vertex of vertices.values()) {
    if (vertices.size > MOST_CELLS) return undefined;
    const moves = knownMoves(view.protocol, vertex.known).filter(({ machine }) => vertex.active.includes(machine));
    for (const step of moves.flatMap((move) => stepsOf(view, vertex.known, move))) {
      const targets = cellsAfter(vertex, step).map(vertexOf);
      if (targets.length > 0) vertex.steps.push([step, targets]);
    }
  }
  return [...vertices.values()];
}
