import type { ClaimResult } from '../../../checker/index.js';
import type { Step } from '../../../shared/documents.js';
import type { Protocol } from '../../../shared/protocol.js';
import type { Authored, SourceLine } from '../../formats/authored.js';
import { claimOf, stopBehind, subjectOf } from '../../diagnosis/refutation.js';
import { isCanAlways } from '../violation.js';
import { failureIn, isAboutReception, refusalsAt } from './ending.js';
import { droppingMoves } from '../../diagnosis/authored/obstacles.js';
import { type FollowedHang, followHang } from '../../diagnosis/authored/follow-hang.js';
import { regroup } from '../../diagnosis/authored/regroup.js';

/** The line of the model at which a verdict is best shown: what failed or hangs, or else the last handler of the run. */
export function placeOfVerdict(protocol: Protocol, authored: Authored, result: ClaimResult): SourceLine | undefined {
  const place = culprit(protocol, authored, result);
  return place && { file: place.file, line: place.line };
}

function culprit(protocol: Protocol, authored: Authored, result: ClaimResult): SourceLine | undefined {
  const claim = authored.claims.get(result.name);
  const stop = stopBehind(protocol, result, authored);
  if (stop?.shown) return failureIn(authored, [stop.failure]);
  if (result.verdict !== 'refuted' || !result.trace || !result.end) return claim;
  const { trace, end } = result;
  if (authored.stops.includes(result.name)) return failureIn(authored, trace);
  const otherwise = lastHandler(authored, trace) ?? claim;
  if (isAboutReception(result)) return refusalsAt(authored, end).find(({ waits }) => !waits) ?? otherwise;
  if (!isCanAlways(result)) return otherwise;
  const run = { protocol, trace: regroup(protocol, trace, authored), end };
  const refutation = { run, claim: claimOf(protocol, result), subject: subjectOf(protocol, result.part) };
  const hang = followHang(authored, refutation, stop)!;
  const dropping = lastHandler(authored, hang.obstacles ? droppingMoves(hang.obstacles) : []);
  return dropping ?? placeOfHang(authored, hang) ?? otherwise;
}

/**
 * A handler that refuses a message for good, or else the last of a machine that is waited for. The continuation comes
 * before the run, since ignoring a message under way may be the fault; within each, a change comes before an ignoring.
 */
function placeOfHang(authored: Authored, { run, certified, endState, awaited }: FollowedHang): SourceLine | undefined {
  const refusals = refusalsAt(authored, { ...run.end, content: Object.fromEntries(endState.blockedChannels) });
  const lastIn = (steps: Step[]): SourceLine | undefined => {
    const own = steps.filter(({ machine }) => awaited.includes(machine));
    const changing = own.filter(({ from, to }) => from !== to);
    return lastHandler(authored, changing) ?? lastHandler(authored, own);
  };
  return refusals.find(({ waits }) => !waits) ?? lastIn(run.trace.slice(certified)) ?? lastIn(run.trace);
}

function lastHandler(authored: Authored, steps: Step[]): SourceLine | undefined {
  return steps.map((step) => authored.accountOf(step)?.handler).findLast(Boolean);
}
