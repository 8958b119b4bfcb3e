import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import type { Protocol } from '../../shared/protocol.js';
import { actionLabel } from '../formats/labels.js';
import { numbered } from '../semantics/system.js';

/** One move of a run, or the two of a handshake, placed in a message sequence chart. */
export interface Event {
  step: Step;
  /** The receive of a handshake. */
  partner?: Step;
  /** Its place in the certificate's run, which lists both moves of a handshake. */
  number: string;
  column: number;
  /** For a send, the column that it goes to, if that is known. */
  towards?: number;
  /** For a send, the index of the event that receives it. */
  receivedAt?: number;
  /** For a receive, the machine that sent the message. */
  sender?: string;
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

/** The events of a run after its first `skipped` steps, and the machines that take part in them. */
export function layOut(protocol: Protocol, trace: Step[], skipped = 0): { columns: string[]; events: Event[] } {
  const readers = readersOf(protocol);
  const received = receipts(trace);
  const senders = new Map(Array.from(received, ([sent, taken]) => [taken, trace[sent].machine]));
  const inHandshake = ({ on, lost }: Step): boolean => !!on && !lost && protocol.channels.get(on)!.capacity === 0;
  const shown = [...trace.keys()].slice(skipped).filter((at) => !(trace[at].receive && inHandshake(trace[at])));
  const rows = new Map(shown.map((at, row) => [at, row]));
  function addresseeOf(at: number): string | undefined {
    if (received.has(at)) return trace[received.get(at)!].machine;
    const candidates = trace[at].send ? readers.get(trace[at].on!) : undefined;
    return candidates?.size === 1 ? [...candidates][0] : undefined;
  }
  const involved = new Set(shown.flatMap((at) => [trace[at].machine, addresseeOf(at)]));
  const columns = [...protocol.machines.keys()].filter((machine) => involved.has(machine));
  const numbers = numbered(columns);
  const events = shown.map((at, row): Event => {
    const [step, addressee] = [trace[at], addresseeOf(at)];
    const towards = addressee === undefined ? undefined : numbers.get(addressee);
    const event = { step, number: `${at + 1}`, column: numbers.get(step.machine)!, towards, sender: senders.get(at) };
    if (!inHandshake(step)) return { ...event, receivedAt: rows.get(received.get(at) ?? -1) };
    return { ...event, number: `${at + 1}-${at + 2}`, receivedAt: row, partner: trace[at + 1] };
  });
  return { columns, events };
}

const changeOf = ({ machine, from, to }: Step): string => `${show(machine)}: ${show(from)} -> ${show(to)}`;

/** The characters of one row of a chart, with the marks and the arrow of its event. */
export function lifelines(count: number, gap: number, event?: Event): string[] {
  const cells = [...'|'.padEnd(gap).repeat(count)];
  if (!event) return cells;
  const { step, partner, column, towards = column } = event;
  const at = column * gap;
  cells[at] = 'o';
  if (partner) cells[towards * gap] = 'o';
  const direction = Math.sign(towards - column);
  if (direction === 0) return cells;
  const tip = towards * gap - direction;
  cells.fill('-', Math.min(at + direction, tip), Math.max(at + direction, tip) + 1);
  cells[tip] = step.lost ? 'x' : direction > 0 ? '>' : '<';
  return cells;
}

const WIDEST = 130;

/** Draws a run with a lifeline for each machine. Where the labels would not fit, they move to the margin. */
export function textChart(protocol: Protocol, trace: Step[]): string[] {
  const { columns, events } = layOut(protocol, trace);
  const names = columns.map(show);
  const longest = [...names, ...trace.map(actionLabel)].reduce((most, { length }) => Math.max(most, length), 4);
  const roomy = (longest + 6) * columns.length <= WIDEST;
  const gap = roomy ? longest + 6 : 3;
  const drawn = gap * columns.length <= WIDEST;
  const margin = events.reduce((most, { number }) => Math.max(most, number.length), 0);

  const rows = events.map((event) => {
    const { step, partner, number, column, towards } = event;
    const label = actionLabel(step);
    const where =
      step.on === undefined ? '' : `${roomy ? '' : ` ${label}`} on ${show(step.on)}${step.lost ? ', lost' : ''}`;
    const changes = partner ? `${changeOf(step)} and ${changeOf(partner)}` : changeOf(step);
    const note = `${changes}${where && ','}${where}`;
    const cells = drawn ? lifelines(columns.length, gap, event) : [];
    const at = column * gap;
    const direction = Math.sign((towards ?? column) - column);
    if (roomy && label) {
      const text = ` ${label} `.split('');
      cells.splice(direction < 0 ? at - 1 - text.length : at + 1 + direction, text.length, ...text);
    }
    return `${number.padStart(margin)}  ${cells.join('')}${note}`;
  });
  const header = roomy ? names.map((name) => name.padEnd(gap)).join('') : `lifelines: ${names.join(', ')}`;
  return drawn ? [`${' '.repeat(margin)}  ${header}`.trimEnd(), ...rows] : rows;
}
