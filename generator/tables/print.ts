import { printable } from '../../shared/errors.js';
import type { Expression } from '../../shared/expression.js';
import type { Projection } from '../semantics/projection.js';
import type { System } from '../semantics/system.js';
import type { Product } from './table.js';

/** A name as the table format reads it back. */
export function tableName(name: string): string {
  if (/^[^\s:,[\]{}#'()|*+?.\\\p{Surrogate}]+$/u.test(name) && printable(name) === name) return name;
  const escaped = name.replace(
    /[\\\p{Surrogate}]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `'${printable(escaped).replaceAll("'", "''")}'`;
}

const isEmptyWord = (expression: Expression): boolean =>
  expression.kind === 'sequence' && expression.items.length === 0;

/** How tightly a context binds: among the alternatives of a choice, in a sequence, or before a postfix operator. */
const BINDING = { choice: 0, sequence: 1, postfix: 2 };

export function printExpression(expression: Expression, context = BINDING.choice): string {
  const wrap = (text: string, own: number): string => (own < context ? `(${text})` : text);
  const repeated = (item: Expression, operator: string): string =>
    wrap(printExpression(item, BINDING.postfix) + operator, BINDING.sequence);
  switch (expression.kind) {
    case 'message':
      return tableName(expression.name);
    case 'any':
      return '.';
    case 'star':
      return repeated(expression.item, '*');
    case 'plus':
      return repeated(expression.item, '+');
    case 'sequence':
    case 'choice': {
      const { kind, items } = expression;
      if (items.length <= 1) return items.length === 0 ? '()' : printExpression(items[0], context);
      const others = items.filter((item) => !isEmptyWord(item));
      if (kind === 'choice' && others.length === 1) return repeated(others[0], '?');
      const separator = kind === 'sequence' ? ' ' : context === BINDING.choice ? ' | ' : '|';
      return wrap(items.map((item) => printExpression(item, BINDING[kind])).join(separator), BINDING[kind]);
    }
  }
}

/** Whether a table keeps one channel only. */
export const isBare = ({ synchronous }: Projection): boolean => synchronous.filter((is) => !is).length === 1;

/** The alternatives of an entry. With `bare`, there is one channel, which goes without saying. */
export function printProducts({ channels }: System, products: Product[], bare: boolean): string[] {
  if (products.length === 0) return ['{}'];
  return products.map((product) => {
    if (bare) return [...product.values()].map((expression) => printExpression(expression))[0] ?? '()';
    return `[${[...product].map(([channel, e]) => `${tableName(channels[channel].name)}: ${printExpression(e)}`).join(', ')}]`;
  });
}

export function printStates({ machines }: System, states: number[]): string {
  return states.map((state, machine) => tableName(machines[machine].states[state])).join(' ');
}

/** The lines that open a table. */
export function printHeader({ machines, channels, synchronous }: Projection): string[] {
  const names = (items: { name: string }[]): string => items.map(({ name }) => tableName(name)).join(' ');
  const kept = channels.filter((_, channel) => !synchronous[channel]);
  const lines = [`machines ${names(machines)}`.trimEnd()];
  if (kept.length === channels.length) return lines;
  return [...lines, kept.length > 0 ? `channel ${names(kept)}` : `synchronous ${names(channels)}`];
}
