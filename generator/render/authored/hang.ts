// A hang's run ends at the point of no return, often before the handler at fault has run. So it is followed further.
// Whatever follows a hang is the same hang, since a state that cannot reach a target leads to none that can.
import { type Authored, BETWEEN_SENDS } from '../../formats/authored.js';
import type { RunInProtocol } from '../../formats/labels.js';
import { count } from '../../support/count.js';
import { type Event, layOut } from '../chart.js';
import { describeRest, diagnose, type Hang, type Remark } from '../../diagnosis/explain.js';
import { extended } from '../../diagnosis/shortest-run.js';
import { allOf, fewOf } from '../../support/listed.js';
import type { Consequence, Refutation } from '../stops/consequence.js';
import { continuations } from './continuation.js';
import { type Obstacles, obstaclesIn } from './obstacles.js';
import { asGenerated, stateAtEnd } from './states.js';
import { joined, tell } from './story.js';

/** The most events of a continuation that are told. */
const MOST_TOLD = 24;

/** A hang as seen from the end of `run`, whose first `certified` steps are the certificate's. */
export type FollowedHang = Hang & { run: RunInProtocol; certified: number; obstacles?: Obstacles };

/**
 * Follows a hang to the stop that it is a consequence of, or to the last chance if it is there from the start. Nothing,
 * for a claim of another kind.
 */
export function followHang(authored: Authored, refutation: Refutation, stop?: Consequence): FollowedHang | undefined {
  const start = asGenerated(refutation.run);
  const seenFrom = (run: RunInProtocol): FollowedHang | undefined => {
    const hang = diagnose(run, refutation.claim, refutation.subject);
    return hang && { ...hang, run, certified: start.trace.length };
  };
  if (stop) return seenFrom(extended(start, stop.further));
  const hang = followMessages(authored, start, seenFrom);
  if (!hang || start.trace.length > 0) return hang;
  if (hang.causes.length > 0 && refutation.claim.kind !== 'canAlwaysReach') return hang;

  const obstacles = obstaclesIn(hang.scene, authored);
  const { lastChance } = obstacles;
  const last = lastChance ? seenFrom(extended(start, lastChance))! : hang;
  // Machines that have done their work may all be ready for more messages, but none of them is held up by another.
  const causes = last.hasCircle && obstacles.idle.length > 0 && allRest(last) ? [] : last.causes;
  return { ...last, causes, obstacles };
}

/** Whether the machines that a hang involves are final whatever happens, except in the middle of a step. */
function allRest({ scene, involved }: Hang): boolean {
  return [...involved].every((machine) => {
    const { final } = scene.protocol.machines.get(machine)!;
    return [...scene.futureStates(machine)].every((state) => final.has(state) || BETWEEN_SENDS.test(state));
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

export function tellHang(authored: Authored, hang: FollowedHang): Remark[] {
  const { run, certified, summary, waits, causes, awaited, scene } = hang;
  const why: Remark[] = [
    ['cause', fewOf(causes)],
    ['awaited', fewOf(awaited.map((machine) => describeAwaited(authored, hang, machine)))],
    ['meanwhile', describeRest(scene)],
  ];
  if (run.trace.length === certified) return [['hang', [summary, ...fewOf(waits)]], ...why];
  const { events } = layOut(run.protocol, run.trace, certified);
  const steps = events.slice(-MOST_TOLD).map((event) => `${event.number}  ${inOneLine(authored, event)}`);
  if (events.length > MOST_TOLD) steps.unshift(`... ${count(events.length - MOST_TOLD, 'event')} left out ...`);
  return [
    // `summary` may say that a machine never moves, which need not hold before these steps.
    ['hang', [hang.verdict ?? summary]],
    ['then', ['one possible continuation, which is not part of the certificate:', ...steps]],
    ['after it', fewOf(waits)],
    ...why,
  ];
}

function inOneLine(authored: Authored, { partner, ...event }: Event): string {
  const halves = partner ? [event, { ...event, step: partner, sender: event.step.machine }] : [event];
  return halves.map((half) => joined(tell(authored, half))).join('; ');
}

/** Its state, and the fields that all of its future states have in common. */
function describeAwaited(authored: Authored, { run, scene }: FollowedHang, machine: string): string {
  const where = `${machine}: ${stateAtEnd(authored, run, machine)}`;
  const future = [...scene.futureStates(machine)];
  if (future.length === 1) return `${where}; it never leaves this state`;
  const fields = future.map((state) => new Set(authored.fieldsOf(machine, state)));
  const kept = [...fields[0]].filter((field) => fields.every((others) => others.has(field)));
  return kept.length > 0 ? `${where}; it keeps ${allOf(kept)} for ever` : where;
}
