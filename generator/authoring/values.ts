// States and the values of messages. They are plain data, and never changed.
import { refuse } from './site.js';

export type Value = undefined | null | boolean | number | string | readonly Value[] | ReadonlySet<Value> | Fields;
export interface Fields {
  readonly [field: string]: Value;
}

/** A value that is an object, and so has an identity. */
export type Part = readonly Value[] | ReadonlySet<Value> | Fields;

const DEEPEST = 64;

export const isPart = (value: Value): value is Part => typeof value === 'object' && value !== null;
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
  if (value?.constructor === Object) return 'an object with a prototype of its own';
  return `a ${typeof value === 'object' ? (value?.constructor?.name ?? 'object') : typeof value}`;
}

function spell(value: unknown, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'boolean' || Number.isFinite(value)) return `${value as boolean | number}`;
  if (value === null || value === undefined) return `${value}`;
  if (depth > DEEPEST) throw new NotData(`is nested more than ${DEEPEST} deep: it grows without end, or holds itself`);
  const prototype: unknown = Object.getPrototypeOf(value);
  if (isList(value) && prototype === Array.prototype)
    return `[${Array.from(value, (item) => spell(item, depth + 1)).join()}]`;
  if (isSet(value) && prototype === Set.prototype)
    return `<${[...new Set(Array.from(value, (item) => spell(item, depth + 1)))].sort().join()}>`;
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

/** A text that two values share exactly if their content is equal. Refuses what is not data, calling it `what`. */
export function keyOf(value: unknown, what = 'value'): string {
  try {
    return spell(value, 0);
  } catch (error) {
    if (!(error instanceof NotData)) throw error;
    return refuse(`${[what, ...error.path.slice(0, 4)].join('.')} ${error.message}`);
  }
}

/** Numbers by size, and then everything else by its key. */
function compare([keyA, a]: [string, Value], [keyB, b]: [string, Value]): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return Number(typeof b === 'number') - Number(typeof a === 'number') || Number(keyA > keyB) - Number(keyA < keyB);
}

const withKey = (item: Value): [string, Value] => [keyOf(item), item];

export const sortedItems = (set: ReadonlySet<Value>): Value[] =>
  Array.from(set, withKey)
    .sort(compare)
    .map(([, item]) => item);

/** The same with only one of any equal objects. */
export const distinctItems = (set: ReadonlySet<Value>): Value[] =>
  [...new Map(Array.from(set, withKey))].sort(compare).map(([, item]) => item);

export const itemsIn = (part: Part): readonly Value[] =>
  isList(part) ? part : isSet(part) ? [...part] : Object.values(part);

/** The objects in a value, itself included. */
export function partsOf(value: Value): Set<Part> {
  const parts = new Set(isPart(value) ? [value] : []);
  for (const part of parts) for (const item of itemsIn(part)) if (isPart(item)) parts.add(item);
  return parts;
}

const BARE = /^(?!(true|false|null|undefined)$)[\p{L}_][\p{L}\d_-]*$/u;

/** A value as people read it. */
export function showValue(value: Value): string {
  if (isList(value)) return `[${Array.from(value, showValue).join()}]`;
  if (isSet(value)) return `{${sortedItems(value).map(showValue).join()}}`;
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
