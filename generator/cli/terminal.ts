// Standard output and standard error.
import { writeSync } from 'node:fs';
import { forLog, InputError } from '../../shared/errors.js';
import { systemReason } from '../../shared/read-file.js';
import type { Progress } from '../search/schedule/search.js';
import { pause } from '../support/pause.js';

export type Descriptor = 1 | 2;
export type Printed = [Descriptor, string];

const CLEAR_LINE = '\r\x1b[K';
/** Milliseconds to wait for the reader of a full pipe. */
const PAUSE = 2;

let held: Printed[] | undefined;
let failure: InputError | undefined;
let progressShown = false;

/** From here on, keeps what is written in the list that it gives. A task that is ended has then printed no half result. */
export function holdOutput(): Printed[] {
  return (held = []);
}

export function release(printed: Printed[]): void {
  for (const [descriptor, text] of printed) write(descriptor, text);
}

/** The first write that failed. The work goes on after one, so that its files are still saved. */
export function writeFailure(): InputError | undefined {
  return failure;
}

/** Writes text as it is. */
export function write(descriptor: Descriptor, text: string): void {
  if (held) return void held.push([descriptor, text]);
  if (progressShown) writeAll(2, CLEAR_LINE);
  progressShown = false;
  writeAll(descriptor, text);
}

function writeAll(descriptor: Descriptor, text: string): void {
  const stream = descriptor === 1 ? 'stdout' : 'stderr';
  // A Windows console shows Unicode only through the stream.
  if (process.platform === 'win32' && process[stream].isTTY) return void process[stream].write(text);
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') {
        pause(PAUSE);
        continue;
      }
      // A reader that has gone, such as `head`, does not change the verdict.
      if (code === 'EPIPE') return;
      const name = descriptor === 1 ? 'standard output' : 'standard error';
      failure ??= new InputError(name, '', `cannot be written: ${systemReason(error)}`);
      return;
    }
  }
}

/** Prints lines, in which nothing can pass for a line break, or a command to a terminal or a CI runner. */
export function print(lines: string[], descriptor: Descriptor = 1): void {
  write(descriptor, lines.map((line) => `${forLog(line)}\n`).join(''));
}

/** Prints our own commands to a CI runner. Only the `::` that starts each is left as it is. */
export function printCommands(lines: string[], descriptor: Descriptor): void {
  write(descriptor, lines.map((line) => `::${forLog(line.slice('::'.length))}\n`).join(''));
}

/** Keeps one line up to date once the work has taken a while, and only on a terminal. */
export function progressLine(label: string): (progress: Progress) => void {
  const started = Date.now();
  let due = started + 400;
  return ({ settled, total, states }) => {
    if (Date.now() < due) return;
    due = Date.now() + 150;
    if (!process.stderr.isTTY) return;
    const line = `${((Date.now() - started) / 1000).toFixed(1)} s, ${settled} of ${total} goals settled, ${states} states: ${forLog(label)}`;
    writeAll(2, `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    progressShown = true;
  };
}

const WARNINGS_SHOWN = 5;

export function warningLines(file: string, warnings: { message: string }[]): string[] {
  const notes = warnings.slice(0, WARNINGS_SHOWN).map(({ message }) => message);
  if (warnings.length > WARNINGS_SHOWN)
    notes.push(`and ${warnings.length - WARNINGS_SHOWN} more, which prove --json lists`);
  return notes.map((note) => `warning: ${file}: ${note}`);
}
