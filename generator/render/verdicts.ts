import { type ClaimResult, describeResult } from '../../checker/index.js';
import { printable, show } from '../../shared/errors.js';
import type { Authored } from '../formats/authored.js';
import type { LabelledProtocol } from '../formats/labels.js';
import type { ProvedClaim } from '../prove.js';
import { storyChart } from './authored/chart.js';
import { obstaclesAtStart } from '../diagnosis/authored/obstacles.js';
import { tellObstacles } from './authored/out-of-reach.js';
import { textChart } from './chart.js';
import { stopBehind } from '../diagnosis/refutation.js';
import { describeConsequence } from './stops/wording.js';
import { remarkLines, runOf } from './violation.js';

export const describeUnknown = (name: string, note: string): string => `unknown  ${show(name)}: ${note}`;

/** A line that starts with the verdict, then any details, indented. */
export function describeClaim(protocol: LabelledProtocol, claim: ProvedClaim, authored?: Authored): string[] {
  if (claim.verdict === 'unknown' && claim.note) return [describeUnknown(claim.name, claim.note)];
  const lines = [...describeResult(claim), ...consequenceNote(protocol, claim, authored)];
  const run = runOf(protocol, claim, authored);
  if (!run) return [...lines, ...whyUnreached(protocol, claim, authored).map((line) => `    ${line}`)];
  const draw = (): string[] =>
    authored ? storyChart(protocol, run.trace, authored) : textChart(run.protocol, run.trace);
  const chart = run.trace.length > 0 ? draw() : [`(${run.ifEmpty})`];
  return [...lines, ...[...chart, ...run.ending].map((line) => `    ${line}`)];
}

/** The line that goes under a verdict which follows from the stop of a machine. */
export function consequenceNote(protocol: LabelledProtocol, claim: ClaimResult, authored?: Authored): string[] {
  const stop = stopBehind(protocol, claim, authored);
  return stop ? [`    note: ${describeConsequence(stop)}`] : [];
}

/** A refuted `reachable` claim has no run, but a model can say what stands in the way. */
export function whyUnreached(protocol: LabelledProtocol, claim: ClaimResult, authored?: Authored): string[] {
  if (!authored || claim.kind !== 'reachable' || claim.verdict !== 'refuted') return [];
  const obstacles = obstaclesAtStart(protocol, authored);
  return remarkLines(tellObstacles(authored, claim.name, obstacles)).map(printable);
}
