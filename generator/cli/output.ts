// The one way in which a command writes a result, and what it will not write over.
import {
  existsSync,
  fstatSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../shared/errors.js';
import { DEFAULT_LIMITS } from '../../shared/limits.js';
import { systemReason } from '../../shared/read-file.js';
import { identifyFile } from './batch/files.js';
import { isEarlierResult } from './earlier-result.js';
import { type Descriptor, write } from './terminal.js';

/** Where a result is to go. */
export interface Output {
  path: string;
  kind: 'protocol' | 'certificate' | 'table' | 'other';
  /** The files that the command reads, or writes something else to. Not even `force` replaces one. */
  inputs: string[];
  force: boolean;
  /** Why no file at all may be replaced, if that is so. */
  onlyNew?: string;
}

/** A task's own standard error is not the user's, so that is known by name too. */
const STREAMS = new Map<string, Descriptor>([
  ['-', 1],
  ['/dev/stdout', 1],
  ['/dev/stderr', 2],
  ['/dev/fd/2', 2],
]);

/** Writes a whole result. A file is replaced in one step, so that a failure or an interruption leaves the old one whole. */
export function writeOutput(output: Output, text: string): void {
  const { path } = output;
  const stream = STREAMS.get(path);
  if (stream) return write(stream, text);
  checkOutput(output, text);
  let temporary: string | undefined;
  try {
    const existing = statOf(path);
    // A device or a pipe cannot be replaced, only written to.
    if (existing && !existing.isFile()) return writeFileSync(path, text);
    const target = existing ? realpathSync(path) : path;
    temporary = `${target}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
    writeFileSync(temporary, text, { flag: 'wx', mode: existing?.mode, flush: existing !== undefined });
    renameSync(temporary, target);
  } catch (error) {
    if (temporary && existsSync(temporary)) rmSync(temporary);
    throw new InputError(path, '', `cannot be written: ${systemReason(error)}`);
  }
}

/**
 * Refuses what `writeOutput` would, so that a command can know before it does any work. Whether one protocol may replace
 * another is judged only with `text`.
 */
export function checkOutput(output: Output, text?: string): void {
  const { path, inputs, force } = output;
  if (STREAMS.has(path)) return;
  const refuse = (reason: string): never => {
    throw new InputError(path, '', reason);
  };
  const existing = statOf(path);
  if (existing?.isDirectory()) refuse('cannot be written: it is a folder');
  if (!statOf(dirname(path))?.isDirectory()) refuse('cannot be written: its folder does not exist');
  if (existing && !existing.isFile()) return;

  const isSame = (input: string): boolean => {
    if (!existing) return resolve(input) === resolve(path);
    const other = input === '-' ? fstatSync(0) : statOf(input);
    return other?.ino === existing.ino && other.dev === existing.dev;
  };
  if (inputs.some(isSame)) refuse('is also an input; name another file');
  const loss = existing && existing.size > 0 && !force ? lossOf(output, text) : undefined;
  if (loss) refuse(`${loss}; name another file, or replace it with --force`);
}

function statOf(path: string): Stats | undefined {
  return existsSync(path) ? statSync(path) : undefined;
}

/** What would be lost by replacing an existing file, in words. */
function lossOf({ path, kind, onlyNew }: Output, text?: string): string | undefined {
  if (onlyNew) return onlyNew;
  try {
    const held = identifyFile(path).kind;
    if (held === 'export' || held === 'other') return undefined;
    if (held !== kind) return `holds a ${held}`;
    if (held !== 'protocol' || text === undefined) return undefined;
    const ours = statSync(path).size <= DEFAULT_LIMITS.bytes && isEarlierResult(readFileSync(path), text);
    return ours ? undefined : 'holds a protocol that is not an earlier result for this one';
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    return `cannot be read to see what it holds (${systemReason(error)})`;
  }
}
