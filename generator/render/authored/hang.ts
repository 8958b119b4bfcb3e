// A hang of a model, and the continuation that shows its cause, in words.
import type { FollowedHang } from '../../diagnosis/authored/follow-hang.js';
import { stateAtEnd } from '../../diagnosis/authored/states.js';
import { describeRest, type Remark } from '../../diagnosis/explain.js';
import type { Authored } from '../../formats/authored.js';
import { count } from '../../support/count.js';
import { allOf, fewOf } from '../../support/listed.js';
import { type Event, layOut } from '../chart.js';
import { joined, tell } from './story.js';

/** The most events of a continuation that are told. */
const MOST_TOLD = 24;

export function tellHang(authored: Authored, hang: FollowedHang): Remark[] {
  const { run, certified, summary, waits, causes, awaited, endState } = hang;
  const why: Remark[] = [
    ['cause', fewOf(causes)],
    ['awaited', fewOf(awaited.map((machine) => describeAwaited(authored, hang, machine)))],
    ['meanwhile', describeRest(endState)],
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
function describeAwaited(authored: Authored, { run, endState }: FollowedHang, machine: string): string {
  const where = `${machine}: ${stateAtEnd(authored, run, machine)}`;
  const future = [...endState.futureStates(machine)];
  if (future.length === 1) return `${where}; it never leaves this state`;
  const fields = future.map((state) => new Set(authored.fieldsOf(machine, state)));
  const kept = [...fields[0]].filter((field) => fields.every((others) => others.has(field)));
  return kept.length > 0 ? `${where}; it keeps ${allOf(kept)} for ever` : where;
}
