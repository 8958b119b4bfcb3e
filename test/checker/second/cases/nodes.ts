import type { Node } from '../judge/documents.ts';
import { unique } from '../judge/protocol.ts';
import { MORE, type Cell, type Word } from './cells.ts';

export interface Place {
  name: string;
  alphabet: string[];
  wordOf(cell: Cell): Word;
}

/** Gives a function that adds to `nodes` the union of some cells, at least one, and gives its name. */
export function nodeWriter(places: Place[], nodes: Node[]): (cells: Cell[]) => string {
  const names = new Map<string, string>();

  /** Each of `rests` has the words that are left to read, from the place at index `at` on. */
  function nameOf(at: number, rests: Word[][]): string {
    if (at === places.length) return 'end';
    const ended = rests.filter(([word]) => word.length === 0 || word[0] === MORE).map((rest) => rest.slice(1));
    const heads = unique(rests.flatMap(([word]) => (word[0] === MORE ? places[at].alphabet : word[0])));
    if (heads.length === 0) return nameOf(at + 1, ended);
    const key = unique(rests.map((rest) => JSON.stringify(rest)))
      .sort()
      .join();
    if (names.has(key)) return names.get(key)!;
    const name = `n${names.size}`;
    names.set(key, name);
    const after = (head: string): Word[][] =>
      rests.flatMap(([word, ...later]) =>
        word[0] === MORE ? [[word, ...later]] : word[0] === head ? [[word.slice(1), ...later]] : [],
      );
    const edges = Object.fromEntries(heads.map((head) => [head, nameOf(at, after(head))]));
    nodes.push([name, places[at].name, edges, ended.length > 0 ? nameOf(at + 1, ended) : null]);
    return name;
  }

  return (cells) =>
    nameOf(
      0,
      cells.map((cell) => places.map((place) => place.wordOf(cell))),
    );
}
