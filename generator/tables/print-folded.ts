// A folded table as equations, one for each set that begins a place. Their size is that of the certificate.
import { intern } from '../sets/intern.js';
import { layerOf } from '../sets/layer.js';
import { type ContentSet, END, NONE, type Store } from '../sets/store.js';
import { groupBy } from '../support/group-by.js';
import { printProducts, tableName } from './print.js';
import type { FoldedPlace } from './read-folded.js';
import { Simplifier } from './simplify.js';

export class Equations {
  private readonly numbers = new Map<ContentSet, number>();
  private readonly named: ContentSet[] = [];
  private readonly simplifier: Simplifier;
  private written = 0;

  constructor(
    private readonly store: Store,
    private readonly places: FoldedPlace[],
  ) {
    this.simplifier = new Simplifier(store, { machines: [], channels: places });
  }

  /** How many sets have a name, but no equation yet. */
  get pending(): number {
    return this.named.length - this.written;
  }

  nameOf(set: ContentSet): string {
    if (set === NONE || set === END) return set === END ? '[]' : '{}';
    if (!this.numbers.has(set)) this.numbers.set(set, this.named.push(set));
    return `S${this.numbers.get(set)}`;
  }

  /** The equation of the next set that is pending. */
  next(): { states: string; alternatives: string[] } {
    const set = this.named[this.written];
    const starts = this.places[this.store.channelOf(set)].machine === undefined ? this.words(set) : this.states(set);
    const alternatives = starts.map(([start, rest]) =>
      [start, start && rest === END ? '' : this.nameOf(rest)].filter(Boolean).join(' '),
    );
    this.written++;
    return { states: this.nameOf(set), alternatives: alternatives.length > 0 ? alternatives : ['{}'] };
  }

  private states(set: ContentSet): [string, ContentSet][] {
    const { store } = this;
    const place = store.channelOf(set);
    const { name, messages } = this.places[place];
    const byRest = groupBy(store.successors(set), ([, target]) => store.exit(target, place));
    byRest.delete(NONE);
    return [...byRest].map(([rest, edges]) => {
      const states = edges.map(([state]) => tableName(messages[state]));
      return [`[${tableName(name)} in ${states.join(' | ')}]`, rest];
    });
  }

  private words(set: ContentSet): [string, ContentSet][] {
    const { store } = this;
    const place = store.channelOf(set);
    const { edges, exits } = layerOf(store, set, place);
    return [...new Set(exits)]
      .filter((rest) => rest !== NONE)
      .map((rest) => {
        const words = intern(store, place, { edges, exits: exits.map((exit) => (exit === rest ? END : NONE)) });
        const [text] = printProducts({ machines: [], channels: this.places }, this.simplifier.products(words), false);
        return [words === END ? '' : text, rest];
      });
  }
}
