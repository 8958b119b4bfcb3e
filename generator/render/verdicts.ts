import { describeResult } from '../../checker/index.js';
import { show } from '../../shared/errors.js';
import type { Authored } from '../formats/authored.js';
import type { LabelledProtocol } from '../formats/labels.js';
import type { ProvedClaim } from '../prove.js';
import { storyChart } from './authored/chart.js';
import { textChart } from './chart.js';
import { runOf } from './violation.js';

export const describeUnknown = (name: string, note: string): string => `unknown  ${show(name)}: ${note}`;

/** A line that starts with the verdict, then any details, indented. */
export function describeClaim(protocol: LabelledProtocol, claim: ProvedClaim, authored?: Authored): string[] {
  if (claim.verdict === 'unknown' && claim.note) return [describeUnknown(claim.name, claim.note)];
  const lines = describeResult(claim);
  const run = runOf(protocol, claim, authored);
  if (!run) return lines;
  const draw = (): string[] =>
    authored ? storyChart(protocol, run.trace, authored) : textChart(run.protocol, run.trace);
  const chart = run.trace.length > 0 ? draw() : [`(${run.ifEmpty})`];
  return [...lines, ...[...chart, ...run.ending].map((line) => `    ${line}`)];
}
