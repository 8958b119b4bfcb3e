import type { Expression } from '../../shared/expression.js';
import { union } from '../automata/combine.js';
import { fromExpression } from '../automata/from-expression.js';
import { type ContentSet, END, NONE, type Store } from '../automata/store.js';
import type { System } from '../model/system.js';
import type { Hint } from '../search/portfolio.js';

/** An expression for each of some channels. The others are empty. */
export type Product = Map<number, Expression>;

export interface Row {
  states: number[];
  products: Product[];
  line: number;
}

/** The entries of one proof, as a designer wrote them. */
export interface Section {
  synchronous: number[];
  rows: Row[];
}

/** A file of channel expressions, tied to one protocol. */
export interface Table {
  file: string;
  sections: Section[];
  /** The first section, as a start for search. */
  asHint: (system: System) => Hint;
}

export function setOf(store: Store, { channels }: System, products: Product[]): ContentSet {
  const sets = products.map((product) =>
    [...product]
      .sort(([a], [b]) => b - a)
      .reduce(
        (rest, [channel, expression]) => fromExpression(store, expression, channel, channels[channel], rest),
        END,
      ),
  );
  return sets.reduce((all, set) => union(store, all, set), NONE);
}
