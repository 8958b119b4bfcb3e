// Whether a message can be left at the head of a channel for good (section 4).
import type { BuiltInClaim, Step } from '../../shared/documents.js';
import { endOf, pathOf } from '../semantics/run.js';
import type { System } from '../semantics/system.js';
import type { Allowance } from '../support/allowance.js';
import type { Answer, CheckedAnswers } from './checked-answers.js';
import { neverBlocked, neverBlockedName } from './questions.js';

/** That no channel can be blocked. A run against it names one that can, and says nothing of the others. */
const NONE_BLOCKED: BuiltInClaim = 'eventual-reception';
/** The share of the time for that claim. The rest is for one claim for each channel. */
const TOGETHER = 0.5;

const partFor = ({ channels }: System, channel: number): string => `channel ${channels[channel].name}`;

export async function askOfBlocking(system: System, checked: CheckedAnswers, allowance: Allowance): Promise<void> {
  const stuck = checked.runFound('never-stuck');
  const left = stuck ? endOf(system, pathOf(system, stuck)).content : [];
  // A message that is left when no machine can move is left for good.
  let open = [...system.channels.keys()].filter((channel) => !left[channel]?.length);
  if (open.length > 0 && open.length === system.channels.length) {
    const decided = (await checked.ask([NONE_BLOCKED], allowance.part(TOGETHER))) > 0;
    const hang = checked.runFound(NONE_BLOCKED);
    if (decided && !hang) return;
    open = open.filter((channel) => partFor(system, channel) !== hang?.part);
  }
  if (allowance.secondsLeft === 0) return;
  const questions = open.map((channel) => neverBlocked(system, channel));
  while ((await checked.ask(questions, allowance)) > 0);
}

export function blockingOf(
  system: System,
  checked: CheckedAnswers,
  channel: number,
): { blocked: Answer; run?: Step[] } {
  const [stuck, hang] = [checked.violation('never-stuck'), checked.violation(NONE_BLOCKED)];
  if (stuck && Object.hasOwn(stuck.end.content, system.channels[channel].name))
    return { blocked: true, run: stuck.trace };
  if (hang?.part === partFor(system, channel)) return { blocked: true, run: hang.trace };
  if (checked.reachable(NONE_BLOCKED) === false) return { blocked: false };
  const name = neverBlockedName(system, channel);
  return { blocked: checked.reachable(name), run: checked.violation(name)?.trace };
}
