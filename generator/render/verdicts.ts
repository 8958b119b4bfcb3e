import { describeResult } from '../../checker/index.js';
import { show } from '../../shared/errors.js';
import { labelled, type LabelledProtocol } from '../formats/labels.js';
import type { ProvedClaim } from '../prove.js';
import { describeRun } from './violation.js';

export const describeUnknown = (name: string, note: string): string => `unknown  ${show(name)}: ${note}`;

/** A line that starts with the verdict, then any details, indented. */
export function describeClaim(protocol: LabelledProtocol, claim: ProvedClaim): string[] {
  if (claim.verdict === 'unknown' && claim.note) return [describeUnknown(claim.name, claim.note)];
  const lines = describeResult(claim);
  if (claim.verdict !== 'refuted') return lines;
  const run = labelled({ protocol, trace: claim.trace, end: claim.end });
  return [...lines, ...describeRun(claim.name, run).map((line) => `    ${line}`)];
}
