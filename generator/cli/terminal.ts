import { printable } from '../../shared/errors.js';
import { writeFile } from './write-file.js';
import type { Progress } from '../search/search.js';

const fs = process.getBuiltinModule('node:fs');

/** Writes without setting up `process.stdout`, which takes as long as a small proof. */
function write(descriptor: 1 | 2, text: string): void {
  if (process.platform === 'win32') return void (descriptor === 1 ? process.stdout : process.stderr).write(text);
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += fs.writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as { code?: string };
      // A reader that has gone, such as `head`, does not change the verdict.
      if (code === 'EPIPE') return;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

let progressShown = false;

/** Prints lines, in which no character can pass for a line break or a terminal command. */
export function print(lines: string[], descriptor: 1 | 2 = 1): void {
  if (progressShown) write(2, '\r\x1b[K');
  progressShown = false;
  if (lines.length > 0) write(descriptor, `${lines.map(printable).join('\n')}\n`);
}

/** Writes a whole document to a file, or to standard output for `-`. */
export function emit(path: string, text: string): void {
  if (path === '-') write(1, text);
  else writeFile(path, text);
}

/** Keeps one line up to date once the work has taken a while, and only on a terminal. */
export function progressLine(label: string): (progress: Progress) => void {
  const started = Date.now();
  let due = started + 400;
  return ({ settled, total, states }) => {
    if (Date.now() < due) return;
    due = Date.now() + 150;
    if (!process.stderr.isTTY) return;
    const line = `${((Date.now() - started) / 1000).toFixed(1)} s, ${settled} of ${total} goals settled, ${states} states: ${printable(label)}`;
    write(2, `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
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
