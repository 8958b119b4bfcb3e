// Whether a state is within a range that its machine declares.
import type { Group, Range } from './builder.ts';
import { contentKey, isObject } from './values.ts';

function hasField(state: unknown, field: string): state is Record<string, unknown> {
  return isObject(state) && Object.hasOwn(state, field);
}

function measureOf(value: unknown): number | undefined {
  if (Array.isArray(value)) return value.length;
  if (value instanceof Set) return value.size;
  return typeof value === 'number' ? value : undefined;
}

export function isInRange(group: Group, state: unknown, { field, least, most }: Range): boolean {
  if (!hasField(state, field)) return true;
  const value = state[field];
  const measure = measureOf(value);
  if (measure !== undefined) return least <= measure && measure <= most;

  // Of all other values, only those that say "none" are in range.
  const isInitial = group.members.some(
    ({ initial }) => hasField(initial, field) && contentKey(initial[field]) === contentKey(value),
  );
  return value === null || isInitial;
}
