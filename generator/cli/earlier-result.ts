// A written protocol does not record where it came from, so an earlier result is known by its layout and its content.
import type { ProtocolDocument } from '../../shared/documents.js';
import { InputError } from '../../shared/errors.js';
import { protocolText } from '../formats/json-writer.js';
import { type Model, parse } from '../formats/model.js';
import { identify } from '../formats/registry.js';

/** Whether a file is what was written, in the same format, for the protocol of `text` before that was edited. */
export function isEarlierResult(existing: Uint8Array, text: string): boolean {
  if (Buffer.from(text).equals(existing)) return true;
  try {
    const [old, fresh] = [parse(existing), parse(text)];
    return old.format === fresh.format && isUntouched(old) && resembles(old.document, fresh.document);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Whether a file is laid out as our writers do it. */
function isUntouched({ format, document, text = '' }: Model): boolean {
  if (format === 'json') return protocolText(document) === text;
  const identity = identify(text);
  return identity.kind === 'protocol' && identity.exported;
}

/** The same name, and at least half the actions of the smaller. States do not count, since readers number them. */
function resembles(old: ProtocolDocument, fresh: ProtocolDocument): boolean {
  const [before, after] = [actionsOf(old), actionsOf(fresh)];
  const shared = [...before].filter((action) => after.has(action)).length;
  return old.name === fresh.name && 2 * shared >= Math.max(1, Math.min(before.size, after.size));
}

function actionsOf({ machines }: ProtocolDocument): Set<string> {
  const actions = machines.flatMap(({ name, states }) =>
    Object.values(states).flatMap((moves) => moves.map(({ send, receive }) => JSON.stringify([name, send, receive]))),
  );
  return new Set(actions);
}
