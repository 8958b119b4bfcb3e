import { describeResult } from '../../checker/index.js';
import { show } from '../../shared/errors.js';
import type { LabelledProtocol } from '../formats/labels.js';
import type { ProvedClaim } from '../prove.js';
import { textChart } from './chart.js';
import { runOf } from './violation.js';

export const describeUnknown = (name: string, note: string): string => `unknown  ${show(name)}: ${note}`;

/** A line that starts with the verdict, then any details, indented. */
export function describeClaim(protocol: LabelledProtocol, claim: ProvedClaim): string[] {
  if (claim.verdict === 'unknown' && claim.note) return [describeUnknown(claim.name, claim.note)];
  const lines = describeResult(claim);
  const run = runOf(protocol, claim);
  if (!run) return lines;
  const chart = run.trace.length > 0 ? textChart(run.protocol, run.trace) : [`(${run.ifEmpty})`];
  return [...lines, ...[...chart, ...run.ending].map((line) => `    ${line}`)];
}
