import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';

/** One move of a run, placed in a message sequence chart. */
export interface Event {
  step: Step;
  column: number;
  /** For a send, the column that it goes to, if that is known. */
  towards?: number;
  /** For a send, the index of the move that receives it. */
  receivedAt?: number;
}

/** The machines that take part in a run, and its moves. */
export function layOut(protocol: Protocol, trace: Step[]): { columns: string[]; events: Event[] } {
  const readers = new Map<string, Set<string>>();
  for (const { states } of protocol.machines.values()) {
    for (const { receive, on, machine } of [...states.values()].flat()) {
      if (receive) readers.set(on!, (readers.get(on!) ?? new Set<string>()).add(machine));
    }
  }
  const inTransit = new Map([...protocol.channels.keys()].map((channel) => [channel, [] as number[]]));
  const receivedAt: number[] = [];
  trace.forEach(({ send, receive, on, lost }, index) => {
    if (send && !lost) inTransit.get(on!)!.push(index);
    if (receive) receivedAt[inTransit.get(on!)!.shift()!] = index;
  });
  const addressees = trace.map(({ send, on }, index) => {
    if (index in receivedAt) return trace[receivedAt[index]].machine;
    return send && readers.get(on!)?.size === 1 ? [...readers.get(on!)!][0] : undefined;
  });
  const involved = new Set([...trace.map(({ machine }) => machine), ...addressees]);
  const columns = [...protocol.machines.keys()].filter((machine) => involved.has(machine));
  const events = trace.map((step, index): Event => {
    const addressee = addressees[index];
    const towards = addressee === undefined ? undefined : columns.indexOf(addressee);
    return { step, column: columns.indexOf(step.machine), towards, receivedAt: receivedAt[index] };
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
