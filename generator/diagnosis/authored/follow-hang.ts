// A hang's run ends at the point of no return, often before the handler at fault has run. So it is followed further.
// Whatever follows a hang is the same hang, since a state that cannot reach a target leads to none that can.
import { type Authored, BETWEEN_SENDS } from '../../formats/authored.js';
import type { RunInProtocol } from '../../formats/labels.js';
import { diagnose, type Hang } from '../explain.js';
import { extended } from '../steps.js';
import type { Consequence, RefutedClaim } from '../stops/consequence.js';
import { continuations } from './continuation.js';
import { type Obstacles, obstaclesIn } from './obstacles.js';
import { asGenerated } from './states.js';

/** A hang as seen from the end of `run`, whose first `certified` steps are the certificate's. */
export type FollowedHang = Hang & { run: RunInProtocol; certified: number; obstacles?: Obstacles };

/**
 * Follows a hang to the stop that it is a consequence of, or to the last chance if it is there from the start. Nothing,
 * for a claim of another kind.
 */
export function followHang(authored: Authored, refutation: RefutedClaim, stop?: Consequence): FollowedHang | undefined {
  const start = asGenerated(refutation.run);
  const seenFrom = (run: RunInProtocol): FollowedHang | undefined => {
    const hang = diagnose(run, refutation.claim, refutation.subject);
    return hang && { ...hang, run, certified: start.trace.length };
  };
  if (stop) return seenFrom(extended(start, stop.further));
  const hang = followMessages(authored, start, seenFrom);
  if (!hang || start.trace.length > 0) return hang;
  if (hang.causes.length > 0 && refutation.claim.kind !== 'canAlwaysReach') return hang;

  const obstacles = obstaclesIn(hang.endState, authored);
  const { lastChance } = obstacles;
  const last = lastChance ? seenFrom(extended(start, lastChance))! : hang;
  // Machines that have done their work may all be ready for more messages, but none of them is held up by another.
  const causes = last.hasCircle && obstacles.idle.length > 0 && allRest(last) ? [] : last.causes;
  return { ...last, causes, obstacles };
}

/** Whether the machines that a hang involves are final whatever happens, except in the middle of a step. */
function allRest({ endState, involved }: Hang): boolean {
  return [...involved].every((machine) => {
    const { final } = endState.protocol.machines.get(machine)!;
    return [...endState.futureStates(machine)].every((state) => final.has(state) || BETWEEN_SENDS.test(state));
  });
}

/** Goes on for as long as the machines that matter take part, if that gives a cause. */
function followMessages(
  authored: Authored,
  start: RunInProtocol,
  seenFrom: (run: RunInProtocol) => FollowedHang | undefined,
): FollowedHang | undefined {
  const runs = continuations(authored, start);
  const settled = seenFrom(runs.at(-1)!);
  if (!settled) return undefined;
  const last = settled.run.trace.findLastIndex(({ machine }) => settled.involved.has(machine));
  const shortest = runs.find(({ trace }) => trace.length > last)!;
  for (const run of new Set([shortest, settled.run, runs[0]])) {
    const hang = run === settled.run ? settled : seenFrom(run)!;
    if (hang.causes.length > 0) return hang;
  }
  return settled;
}
