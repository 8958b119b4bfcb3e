// The events of a run in the terms of the model's author: handlers, messages and the fields that change.
import type { Step } from '../../../shared/documents.js';
import { printable } from '../../../shared/errors.js';
import type { Authored, SourceLine } from '../../formats/authored.js';
import type { Event } from '../chart.js';

/** `raft.ts:12`. A folder on every line of a chart would crowd out the rest. */
export const shortPlace = ({ file, line }: SourceLine): string => `${file.split(/[\\/]/).at(-1)}:${line}`;

/** For a remark that stands by itself. */
export const fullPlace = ({ file, line }: SourceLine): string => `(${file}:${line})`;

/** For an event, what happens and then its consequences. `sender` made the send that a receive takes. */
export function tell(authored: Authored, { step, partner, sender }: Event): string[] {
  const told = [...tellMove(authored, step, sender), ...(partner ? tellMove(authored, partner, step.machine) : [])];
  return told.map(printable);
}

function tellMove(authored: Authored, move: Step, sender?: string): string[] {
  const { machine, send, lost } = move;
  const { handler, message, addressee, changes, failure, repeats } = authored.accountOf(move)!;
  const fate = `${lost ? ', which is lost' : ''}${repeats ? ' (the channel duplicates it)' : ''}`;
  const sending = send === undefined ? [] : [`sends ${message} to ${addressee}${fate}`];
  if (!handler) {
    if (move.receive !== undefined) return [`${machine} has stopped, and drops ${message}`];
    return [`${machine} ${sending[0] ?? 'goes on, as the channel makes no more copies'}`];
  }
  const event = move.receive === undefined ? handler.title : `on ${message} from ${sender}`;
  const effects = failure
    ? [`${failure.reason} (${shortPlace(failure)})`]
    : changes.length > 0
      ? [changes.join(', ')]
      : [];
  const ignored = move.receive !== undefined && move.from === move.to ? ['ignores it'] : [];
  return [`${machine} ${event} (${shortPlace(handler)})`, ...effects, ...ignored, ...sending];
}

/** One line, as for a caption. */
export function joined([event, ...consequences]: string[]): string {
  return consequences.length > 0 ? `${event}: ${consequences.join('; ')}` : event;
}
