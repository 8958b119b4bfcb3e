import { printable } from '../../shared/errors.js';
import type { Expression } from '../../shared/expression.js';
import type { System } from '../model/system.js';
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

/** `level` is how tightly the context binds: 0 in a choice, 1 in a sequence, 2 before a postfix operator. */
export function printExpression(expression: Expression, level = 0): string {
  const wrap = (text: string, own: number): string => (own < level ? `(${text})` : text);
  if (expression.kind === 'message') return tableName(expression.name);
  if (expression.kind === 'any') return '.';
  if ('item' in expression)
    return wrap(printExpression(expression.item, 2) + (expression.kind === 'star' ? '*' : '+'), 1);
  const { kind, items } = expression;
  if (items.length <= 1) return items.length === 0 ? '()' : printExpression(items[0], level);
  if (kind === 'sequence') return wrap(items.map((item) => printExpression(item, 1)).join(' '), 1);
  const others = items.filter((item) => !isEmptyWord(item));
  if (others.length === 1) return wrap(`${printExpression(others[0], 2)}?`, 1);
  return wrap(items.map((item) => printExpression(item)).join(level === 0 ? ' | ' : '|'), 0);
}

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
export function printHeader({ machines, channels }: System, synchronous: number[]): string[] {
  const names = (items: { name: string }[]): string => items.map(({ name }) => tableName(name)).join(' ');
  const kept = channels.filter((_, channel) => !synchronous.includes(channel));
  const lines = [`machines ${names(machines)}`.trimEnd()];
  if (synchronous.length === 0) return lines;
  return [...lines, kept.length > 0 ? `channel ${names(kept)}` : `synchronous ${names(channels)}`];
}
