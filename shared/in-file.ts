// A reader knows only places in its text. This adds the name of the file to its errors.
import { InputError } from './errors.js';
import { lineOfPointer } from './json-faults.js';
import { decodeText } from './text.js';

/** Runs a reader. If it reads `json`, an error at a JSON pointer also gets its line. */
export function inFile<T>(file: string, read: () => T, json?: string | Uint8Array): T {
  try {
    return withLine(read, json);
  } catch (error) {
    // This is the engine's own limit on a stack or a collection, met once ours have been raised.
    if (error instanceof RangeError) {
      throw new InputError(file, '', `too large or too deep: ${error.message}`);
    }
    if (!(error instanceof InputError) || error.file) throw error;
    throw new InputError(file, error.place, error.reason, error.limit, error.line);
  }
}

function withLine<T>(read: () => T, json?: string | Uint8Array): T {
  try {
    return read();
  } catch (error) {
    if (!json || !(error instanceof InputError) || error.file) throw error;
    const { place, reason, limit } = error;
    if (!place.startsWith('/')) throw error;
    throw new InputError('', place, reason, limit, lineOfPointer(decodeText(json), place));
  }
}
