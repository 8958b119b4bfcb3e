// The one way in which a command writes a result, and what it will not write over.
import { type BigIntStats, fstatSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../shared/errors.js';
import { DEFAULT_LIMITS } from '../../shared/limits.js';
import { systemReason } from '../../shared/read-file.js';
import type { Model } from '../formats/model.js';
import { identifyFile } from './batch/files.js';
import { readExpansion, textOf } from './batch/model-files.js';
import { isEarlierResult } from './earlier-result.js';
import { replaceEach, type Replacement, replaceTogether } from './replace.js';
import { isSourceCode, filesLoadedBy } from './source-files.js';
import { type Descriptor, write } from './terminal.js';

/** Where a result is to go. */
export interface Output {
  path: string;
  kind: 'protocol' | 'expansion' | 'certificate' | 'table' | 'other';
  /** The files that the command reads, or writes something else to. Not even `force` replaces one. */
  inputs: string[];
  force: boolean;
  /** Why no file may be replaced, if that is so. An expansion may still replace an earlier one. */
  onlyNew?: string;
}

/** A result, and where it goes. */
export interface Content {
  output: Output;
  text: string;
  /** Whether a file that already has this text is left alone. */
  unlessSame?: boolean;
  /** Whether it is written only if another file of its group has to be. */
  onlyFollows?: boolean;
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
  writing(path, () => (isStream(path) ? writeFileSync(path, text) : replaceEach([{ path, text }])));
}

/** Writes results that make sense only together, so that the files are all old or all new whenever the process ends. */
export function writeTogether(contents: Content[]): void {
  function outstanding(): Content[] {
    const differing = contents.filter(({ output, text, unlessSame }) => !unlessSame || textOf(output.path) !== text);
    return differing.every(({ onlyFollows }) => onlyFollows) ? [] : differing;
  }
  const pending = outstanding();
  if (pending.length === 0) return;
  if (contents.length === 1 || contents.some(({ output }) => isStream(output.path))) {
    for (const { output, text } of pending) writeOutput(output, text);
    return;
  }
  for (const { output, text } of pending) checkOutput(output, text);
  // Another run may replace the files before this one has the lock, so they are compared again.
  const replacements = (): Replacement[] => outstanding().map(({ output, text }) => ({ path: output.path, text }));
  writing(pending[0].output.path, () => replaceTogether(contents[0].output.path, replacements));
}

function writing(path: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw new InputError(path, '', `cannot be written: ${systemReason(error)}`);
  }
}

/** Whether a path is a standard stream, a device or a pipe, which cannot be replaced but only written to. */
export function isStream(path: string): boolean {
  return STREAMS.has(path) || statOf(path)?.isFile() === false;
}

/** The output with the files of a model among its inputs. Refuses it if it is one of them. */
export function sparing(model: Model, output: Output): Output {
  const guarded = { ...output, inputs: [...output.inputs, ...filesLoadedBy(model)] };
  checkOutput(guarded);
  return guarded;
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
    const other = input === '-' ? fstatSync(0, { bigint: true }) : statOf(input);
    return other?.ino === existing.ino && other.dev === existing.dev;
  };
  if (inputs.some(isSame)) refuse('is also an input; name another file');
  if (!existing || existing.size === 0n) return;
  if (isSourceCode(path)) refuse('is source code, which no output replaces; name another file');
  const loss = force ? undefined : lossOf(output, text);
  if (loss) refuse(`${loss}; name another file, or replace it with --force`);
}

/** The numbers are big integers, since NTFS has inode numbers that a float would round to those of other files. */
function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** What would be lost by replacing an existing file, in words. */
function lossOf({ path, kind, onlyNew }: Output, text?: string): string | undefined {
  if (kind === 'expansion' && readExpansion(path)) return undefined;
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
