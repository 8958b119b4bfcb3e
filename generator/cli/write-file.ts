import { InputError } from '../../shared/errors.js';
import { systemReason } from '../../shared/read-file.js';
import { looksLikeProtocol } from './batch/files.js';
import { parse } from '../formats/model.js';

const fs = process.getBuiltinModule('node:fs');

/** Replaces a file in one step, so that a failure or an interruption leaves the old one whole. */
export function writeFile(path: string, text: string): void {
  let temporary: string | undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced, only written to.
    if (existing && !existing.isFile()) return fs.writeFileSync(path, text);
    const target = existing ? fs.realpathSync(path) : path;
    temporary = `${target}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
    fs.writeFileSync(temporary, text, { flag: 'wx', mode: existing?.mode, flush: existing !== undefined });
    fs.renameSync(temporary, target);
  } catch (error) {
    if (temporary && fs.existsSync(temporary)) fs.rmSync(temporary);
    throw new InputError(path, '', `cannot be written: ${systemReason(error)}`);
  }
}

function holdsProtocol(path: string): boolean {
  try {
    return looksLikeProtocol(path) && parse(fs.readFileSync(path)) !== undefined;
  } catch {
    return false;
  }
}

/**
 * Refuses, before any work is done, an output whose folder does not exist, or that would replace an input or, unless it
 * is to be a protocol itself, any protocol.
 */
export function checkOutput(path: string, inputs: string[], isProtocol = false): void {
  if (path === '-') return;
  const stat = (file: string): import('node:fs').Stats | undefined =>
    fs.existsSync(file) ? fs.statSync(file) : undefined;
  const output = stat(path);
  if (output?.isDirectory()) throw new InputError(path, '', 'cannot be written: it is a folder');
  if (!stat(process.getBuiltinModule('node:path').dirname(path))?.isDirectory()) {
    throw new InputError(path, '', 'cannot be written: its folder does not exist');
  }
  if (output?.isFile() && inputs.map(stat).some((input) => input?.ino === output.ino && input.dev === output.dev)) {
    throw new InputError(path, '', 'is also an input; name another file');
  }
  if (!isProtocol && holdsProtocol(path)) throw new InputError(path, '', 'holds a protocol; name another file');
}
