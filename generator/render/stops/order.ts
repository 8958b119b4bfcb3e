import type { ClaimResult } from '../../../checker/index.js';
import type { Protocol } from '../../../shared/protocol.js';
import { isStopVerdict } from '../../diagnosis/stops/stops.js';

/** The verdicts as a reader should meet them: those that stop a machine may cause the others, so they come first. */
export function causesFirst<T>(verdicts: readonly T[], stops: (verdict: T) => boolean | undefined): T[] {
  return [...verdicts.filter(stops), ...verdicts.filter((verdict) => !stops(verdict))];
}

export const inReadingOrder = <T extends ClaimResult>(protocol: Protocol, results: readonly T[]): T[] =>
  causesFirst(results, (result) => isStopVerdict(protocol, result));
