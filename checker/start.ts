// The global states that a folded table, or the table of a run, starts from.
import { END, type Node, NONE } from '../shared/certificate.js';
import { PRICE } from './context.js';
import type { Content } from './rejection.js';
import type { Table } from './table.js';

/** Any one of some letters, at a position. */
export type Letter = [position: number, choices: string[]];

/** One content as a set, with its forgotten channels empty and with some more letters. */
export function setOf(table: Table, content: Content, more: Letter[] = []): Node {
  const kept = Object.entries(content).filter(([channel]) => table.kept.has(channel));
  const letters = kept.flatMap(([channel, word]) => word.map((one): Letter => [table.position(channel), [one]]));
  const inOrder = table.context.each([...letters, ...more], PRICE.keep).sort(([a], [b]) => a - b);
  // The ids are negative, and a table makes one such set, so its memos cannot mistake them.
  return inOrder.reduceRight((rest: Node, [position, choices], at) => {
    return { id: -1 - at, position, edges: new Map(choices.map((letter) => [letter, rest])), next: NONE };
  }, END);
}
