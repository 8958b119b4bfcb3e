import type { Kind, Range } from './design.js';
import { refuse, type Site } from './site.js';
import { isFields, isList, isSet, showValue, type Value } from './values.js';

/** Why a machine stops: the claim that it breaks, and the line that makes the claim. */
export interface Failure {
  claim: string;
  site: Site;
  reason: string;
}

/** The number that a range limits, if the state has one. */
export function measure({ field, site }: Range, state: Value): number | undefined {
  const value = isFields(state) && Object.hasOwn(state, field) ? state[field] : undefined;
  if (isList(value)) return value.length;
  if (isSet(value)) return value.size;
  if (typeof value !== 'number') return undefined;
  return Number.isInteger(value) ? value : refuse(`${field} has a range, and ${value} is not a whole number`, site);
}

export function outOfRange({ ranges }: Kind, state: Value): Failure | undefined {
  for (const range of ranges) {
    const { field, least, most, claim, site } = range;
    const size = measure(range, state);
    if (size === undefined || (least <= size && size <= most) || !isFields(state)) continue;
    return { claim, site, reason: `${field} = ${showValue(state[field])} is outside its range of ${least} to ${most}` };
  }
  return undefined;
}
