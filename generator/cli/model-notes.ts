// What is said beside the verdicts of a model, lest they be taken for more than they are.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ClaimResult } from '../../checker/index.js';
import { vacuityOf } from '../formats/caveats.js';
import type { Model } from '../formats/model.js';
import { originOf } from '../formats/origin.js';

const MAY_NOT_FINISH =
  'progress counts any message, even a heartbeat or a retry; to claim that the work can finish, use m.canFinish()';

/** The lines of a verdict, with a warning after the first if the claim is about no state at all. */
export function withVacuity({ document }: Model, { name }: ClaimResult, lines: string[]): string[] {
  const sentence = vacuityOf(document, name);
  return sentence ? lines.toSpliced(1, 0, `    warning: ${sentence}`) : lines;
}

/** For a run of an expansion whose model lies beside it but was not run: how to see that run in the model's terms. */
export function sourceHint({ file, document }: Model, result: ClaimResult): string | undefined {
  const hasRun = result.verdict === 'refuted' && result.kind !== 'reachable';
  const origin = hasRun && file !== '-' ? originOf(document) : undefined;
  const model = origin && join(dirname(file), origin.model);
  if (!model || !existsSync(model)) return undefined;
  return `runs are in the expansion's states; for handlers and source lines, add --run-models or name ${model}`;
}

/** A model that starts at rest is a service, with no end to reach, so it gets no note. */
export function finishingNote({ authored, protocol }: Model, results: ClaimResult[]): string[] {
  if (!authored || authored.neverFinal.size > 0) return [];
  const hasWork = [...protocol.machines.values()].some(({ initial, final }) => !final.has(initial[0]));
  const reassures = results.some(({ kind, verdict }) => kind === 'progress' && verdict === 'proved');
  const examined = results.some(({ kind }) => kind === 'can-finish' || kind === 'canAlwaysReach');
  return hasWork && reassures && !examined ? [MAY_NOT_FINISH] : [];
}
