// States and the values of messages. They are plain data, compared by content and never changed.
import { refuse } from './site.js';

export type Value = undefined | null | boolean | number | string | readonly Value[] | ReadonlySet<Value> | Fields;
export interface Fields {
  readonly [field: string]: Value;
}

const DEEPEST = 64;

export const isList = (value: unknown): value is readonly Value[] => Array.isArray(value);
export const isSet = (value: unknown): value is ReadonlySet<Value> => value instanceof Set;

export function isFields(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** What is wrong with a value, and the fields that lead to the fault. */
class NotData extends Error {
  readonly path: string[] = [];
}

function kindOf(value: unknown): string {
  if (typeof value === 'number') return String(value);
  return `a ${typeof value === 'object' ? (value?.constructor?.name ?? 'object') : typeof value}`;
}

function spell(value: unknown, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'boolean' || Number.isFinite(value)) return `${value as boolean | number}`;
  if (value === null || value === undefined) return `${value}`;
  if (depth > DEEPEST) throw new NotData(`is nested more than ${DEEPEST} deep: it grows without end, or holds itself`);
  if (isList(value)) return `[${Array.from(value, (item) => spell(item, depth + 1)).join()}]`;
  if (isSet(value)) return `<${[...new Set(Array.from(value, (item) => spell(item, depth + 1)))].sort().join()}>`;
  if (!isFields(value)) {
    throw new NotData(
      `is ${kindOf(value)}; use finite numbers, strings, booleans, null, arrays, sets and plain objects`,
    );
  }
  let text = '{';
  for (const field of Object.keys(value).sort()) {
    try {
      text += `${field.length}:${field}=${spell(value[field], depth + 1)},`;
    } catch (error) {
      if (error instanceof NotData) error.path.unshift(field);
      throw error;
    }
  }
  return `${text}}`;
}

/** A text that two values share exactly if they are equal. Refuses what is not data, calling it `what`. */
export function keyOf(value: unknown, what = 'value'): string {
  try {
    return spell(value, 0);
  } catch (error) {
    if (!(error instanceof NotData)) throw error;
    return refuse(`${[what, ...error.path.slice(0, 4)].join('.')} ${error.message}`);
  }
}

function readOnly(): never {
  throw new TypeError('Cannot change a read only set');
}

/** Numbers by size, and then everything else by its key. */
function compare([keyA, a]: [string, Value], [keyB, b]: [string, Value]): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return Number(typeof b === 'number') - Number(typeof a === 'number') || (keyA < keyB ? -1 : 1);
}

/** A copy that cannot be changed. Its sets are sorted, so that equal sets behave alike. */
export function frozen(value: Value): Value {
  if (isList(value)) return Object.freeze(Array.from(value, frozen));
  if (isSet(value)) {
    const items = [...new Map(Array.from(value, (item) => [keyOf(item), item]))].sort(compare);
    const set = new Set(items.map(([, item]) => frozen(item)));
    for (const method of ['add', 'delete', 'clear']) Object.defineProperty(set, method, { value: readOnly });
    return Object.freeze(set);
  }
  if (!isFields(value)) return value === 0 ? 0 : value;
  return Object.freeze(Object.fromEntries(Object.entries(value).map(([field, item]) => [field, frozen(item)])));
}

const BARE = /^(?!(true|false|null|undefined)$)[\p{L}_][\p{L}\d_-]*$/u;

/** A value as people read it. */
export function showValue(value: Value): string {
  if (isList(value)) return `[${value.map(showValue).join()}]`;
  if (isSet(value)) return `{${Array.from(value, showValue).join()}}`;
  if (isFields(value)) return `(${showFields(value, ',')})`;
  return typeof value === 'string' && !BARE.test(value) ? JSON.stringify(value) : String(value);
}

function showFields(fields: Fields, separator: string): string {
  return Object.entries(fields)
    .map(([field, value]) => `${field}=${showValue(value)}`)
    .join(separator);
}

export function showState(state: Value): string {
  if (typeof state === 'string' && state !== '') return state;
  return (isFields(state) && showFields(state, ' ')) || showValue(state);
}

/** The smallest parts of a value, each under its path. */
export function leavesOf(value: Value, path = ''): string[] {
  if (isList(value) && value.length > 0)
    return value.flatMap((item, at) => leavesOf(item, `${path || 'state'}[${at}]`));
  if (!isFields(value)) return [`${path || 'state'}=${showValue(value)}`];
  return Object.entries(value).flatMap(([field, item]) => leavesOf(item, path ? `${path}.${field}` : field));
}

export function showMessage(name: string, value: Value): string {
  if (value === undefined) return name;
  return isFields(value) ? name + showValue(value) : `${name}(${showValue(value)})`;
}

/** The fields that differ, as `term 0 -> 1`. */
export function changesBetween(before: Value, after: Value): string[] {
  if (keyOf(before) === keyOf(after)) return [];
  if (!isFields(before) || !isFields(after)) return [`${showState(before)} -> ${showState(after)}`];
  return Object.entries(after).flatMap(([field, value]) => {
    if (!Object.hasOwn(before, field)) return `${field} = ${showValue(value)}`;
    return keyOf(before[field]) === keyOf(value) ? [] : `${field} ${showValue(before[field])} -> ${showValue(value)}`;
  });
}
