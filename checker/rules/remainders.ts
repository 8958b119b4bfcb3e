// A filter copies all places before its first. The automaton of a folded table is deterministic, so
// once those places have been read it is at one node, a *remainder*, whose set is what may follow.
// It is enough to try the filter on each remainder, which saves walking the earlier places again.
import type { Node } from '../../shared/certificate.js';
import { type Context, PRICE } from '../core/context.js';
import type { Filter } from '../core/filter.js';
import { groupBy } from '../core/group-by.js';

/** The remainders at one position and, once needed, those that have an edge for each letter. */
type Level = { nodes: Node[]; byLetter?: Map<string, Node[]> };

export class Remainders {
  /** By position, as far as they have been needed. */
  private readonly levels: Level[];

  /** `places` is the number of places in the table's order. */
  constructor(
    private readonly context: Context,
    root: Node,
    private readonly places: number,
  ) {
    this.levels = [{ nodes: [root] }];
  }

  /** The remainders at a filter's first place, without those of which it surely passes no word. */
  whereStarts(filter: Filter): Node[] {
    // Past the order, all words are empty, and so the remainders stay the same.
    const position = Math.min(filter.position, this.places);
    while (this.levels.length <= position) this.addLevel();
    const level = this.levels[position];

    const { edges, others, end, forks } = filter.body();
    const needsListedLetter = edges !== undefined && !others && !end && !forks;
    if (!needsListedLetter) return level.nodes;
    // The nodes of later places are listed by their letters too, which only adds tests.
    level.byLetter ??= groupBy(level.nodes, (node) => node.edges.keys());
    const { byLetter } = level;
    return [...edges.keys()].flatMap((letter) => byLetter.get(letter) ?? []);
  }

  /** Reads every word at the last level's position, and keeps the nodes that come after it. */
  private addLevel(): void {
    const position = this.levels.length - 1;
    const reached = new Set(this.context.each(this.levels[position].nodes, PRICE.keep));
    // A loop over a set also visits what it adds.
    for (const node of reached) {
      // Every node is charged for its edges here, which pays for `byLetter` at the next level.
      const successors = this.context.each([node.next, ...node.edges.values()]);
      if (node.position !== position) continue;
      for (const next of successors) reached.add(next);
    }
    this.levels.push({ nodes: [...reached].filter((node) => node.position > position) });
  }
}
