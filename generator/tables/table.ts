import type { Expression } from '../../shared/expression.js';
import { unionOf } from '../sets/combine.js';
import { fromExpression } from '../sets/from-expression.js';
import { type ContentSet, END, type Store } from '../sets/store.js';
import type { Entry } from '../invariant/invariant.js';
import type { System } from '../semantics/system.js';
import type { TableHint } from '../prove.js';

/** An expression for each of some channels. The others are empty. */
export type Product = Map<number, Expression>;

export interface Row {
  states: number[];
  products: Product[];
  line: number;
}

/** The entries of one proof, as a designer wrote them. */
export interface Section {
  /** Where it starts. */
  line: number;
  synchronous: number[];
  rows: Row[];
}

/** A file of channel expressions, tied to one protocol. */
export interface Table extends Required<TableHint> {
  sections: Section[];
}

export function entriesOf(store: Store, system: System, { rows }: Section): Entry[] {
  return rows.map(({ states, products }) => ({ states, set: setOf(store, system, products) }));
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
  return unionOf(store, sets);
}
