import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';
import { numbered } from '../model/system.js';

/** One move of a run, placed in a message sequence chart. */
export interface Event {
  step: Step;
  column: number;
  /** For a send, the column that it goes to, if that is known. */
  towards?: number;
  /** For a send, the index of the event that receives it. */
  receivedAt?: number;
}

/** A protocol may have many runs to draw. */
const knownReaders = new WeakMap<Protocol, Map<string, Set<string>>>();

function readersOf(protocol: Protocol): Map<string, Set<string>> {
  let readers = knownReaders.get(protocol);
  if (readers) return readers;
  knownReaders.set(protocol, (readers = new Map<string, Set<string>>()));
  for (const { states } of protocol.machines.values()) {
    for (const { receive, on, machine } of [...states.values()].flat()) {
      if (receive) readers.set(on!, (readers.get(on!) ?? new Set<string>()).add(machine));
    }
  }
  return readers;
}

/** For the index of each send that is received, the index of its receive. */
function receipts(trace: Step[]): Map<number, number> {
  const queues = new Map<string, { sends: number[]; taken: number }>();
  const receivedAt = new Map<number, number>();
  trace.forEach(({ send, on, lost }, index) => {
    if (on === undefined || lost) return;
    const queue = queues.get(on) ?? { sends: [], taken: 0 };
    queues.set(on, queue);
    if (send) queue.sends.push(index);
    else receivedAt.set(queue.sends[queue.taken++], index);
  });
  return receivedAt;
}

/** The moves of a run after the first `skipped`, and the machines that take part in them. */
export function layOut(protocol: Protocol, trace: Step[], skipped = 0): { columns: string[]; events: Event[] } {
  const readers = readersOf(protocol);
  const received = receipts(trace);
  const moves = trace.slice(skipped).map((step, index) => {
    const at = received.get(skipped + index);
    if (at !== undefined) return { step, addressee: trace[at].machine, receivedAt: at - skipped };
    const candidates = step.send ? readers.get(step.on!) : undefined;
    return { step, addressee: candidates?.size === 1 ? [...candidates][0] : undefined };
  });
  const involved = new Set(moves.flatMap(({ step, addressee }) => [step.machine, addressee]));
  const columns = [...protocol.machines.keys()].filter((machine) => involved.has(machine));
  const numbers = numbered(columns);
  const events = moves.map(({ step, addressee, receivedAt }): Event => {
    const towards = addressee === undefined ? undefined : numbers.get(addressee);
    return { step, column: numbers.get(step.machine)!, towards, receivedAt };
  });
  return { columns, events };
}

/** `!m`, `?m`, or nothing for an internal move. */
export function actionLabel({ send, receive }: Pick<Step, 'send' | 'receive'>): string {
  if (send) return `!${show(send)}`;
  return receive ? `?${show(receive)}` : '';
}

const WIDEST = 130;

/** Draws a run with a lifeline for each machine. Where the labels would not fit, they move to the margin. */
export function textChart(protocol: Protocol, trace: Step[]): string[] {
  if (trace.length === 0) return ['(an initial state is already a violation)'];
  const { columns, events } = layOut(protocol, trace);
  const names = columns.map(show);
  const longest = [...names, ...trace.map(actionLabel)].reduce((most, { length }) => Math.max(most, length), 4);
  const roomy = (longest + 6) * columns.length <= WIDEST;
  const gap = roomy ? longest + 6 : 3;
  const drawn = gap * columns.length <= WIDEST;
  const margin = String(trace.length).length;

  const rows = events.map(({ step, column, towards }, index) => {
    const label = actionLabel(step);
    const where =
      step.on === undefined ? '' : `${roomy ? '' : ` ${label}`} on ${show(step.on)}${step.lost ? ', lost' : ''}`;
    const note = `${show(step.machine)}: ${show(step.from)} -> ${show(step.to)}${where && ','}${where}`;
    const cells = drawn ? columns.flatMap(() => [...'|'.padEnd(gap)]) : [];
    const at = column * gap;
    if (drawn) cells[at] = 'o';
    const direction = Math.sign((towards ?? column) - column);
    if (drawn && direction !== 0) {
      const tip = towards! * gap - direction;
      cells.fill('-', Math.min(at + direction, tip), Math.max(at + direction, tip) + 1);
      cells[tip] = step.lost ? 'x' : direction > 0 ? '>' : '<';
    }
    if (roomy && label) {
      const text = ` ${label} `.split('');
      cells.splice(direction < 0 ? at - 1 - text.length : at + 1 + direction, text.length, ...text);
    }
    return `${String(index + 1).padStart(margin)}  ${cells.join('')}${note}`;
  });
  const header = roomy ? names.map((name) => name.padEnd(gap)).join('') : `lifelines: ${names.join(', ')}`;
  return drawn ? [`${' '.repeat(margin)}  ${header}`.trimEnd(), ...rows] : rows;
}
