import type { Kind, Range } from './design.js';
import { refuse, type Site } from './site.js';
import { type Fields, isFields, isList, isSet, keyOf, showValue, type Value } from './values.js';

/** Why a machine stops: the claim that it breaks, and the line that makes the claim. */
export interface Failure {
  claim: string;
  site: Site;
  reason: string;
}

const holds = (state: Value, field: string): state is Fields => isFields(state) && Object.hasOwn(state, field);

/** The number that a range limits, if the state has one. */
export function measure({ field, site }: Range, state: Value): number | undefined {
  const value = holds(state, field) ? state[field] : undefined;
  if (isList(value)) return value.length;
  if (isSet(value)) return value.size;
  if (typeof value !== 'number') return undefined;
  return Number.isInteger(value) ? value : refuse(`${field} has a range, and ${value} is not a whole number`, site);
}

/** Whether a value that is no number stands for "none" on purpose: it is null, or the field starts with it. */
function isPlaceholder(value: Value, field: string, { members }: Kind): boolean {
  if (value === null) return true;
  if (typeof value === 'string' && /^-?\d+$/.test(value)) return false;
  return members.some(({ initial }) => keyOf(holds(initial, field) ? initial[field] : undefined) === keyOf(value));
}

export function outOfRange(kind: Kind, state: Value): Failure | undefined {
  for (const range of kind.ranges) {
    const { field, least, most, claim, site } = range;
    if (!holds(state, field)) continue;
    const size = measure(range, state);
    const fits = size === undefined ? isPlaceholder(state[field], field, kind) : least <= size && size <= most;
    if (fits) continue;
    const advice = size === undefined ? ' (null stands for none)' : '';
    const reason = `${field} = ${showValue(state[field])} is outside its range of ${least} to ${most}${advice}`;
    return { claim, site, reason };
  }
  return undefined;
}
