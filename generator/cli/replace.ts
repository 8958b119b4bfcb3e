// Replaces files so that no failure, and no kill at any moment, leaves one half written or several half replaced.
import {
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { withLock } from './lock.js';

export interface Replacement {
  path: string;
  text: string;
}

/** The file that lists, for whoever tidies a lock's folder, the files that may be links into it. */
const TARGETS = 'targets.json';

/** Replaces each file in one step, and none before all are written. */
export function replaceEach(files: Replacement[]): void {
  const suffix = `.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const targets = files.map(({ path }) => targetOf(path));
  try {
    for (const [at, target] of targets.entries()) writeSuccessor(target, target + suffix, files[at].text);
    for (const target of targets) renameSync(target + suffix, target);
  } finally {
    for (const target of targets) if (existsSync(target + suffix)) rmSync(target + suffix);
  }
}

/**
 * Replaces several files in one step. `choose` says which, once no other process can change those that go with `path`.
 *
 * A rename changes only one name. So each file first becomes a link to its old content, through the one link `current`.
 * Pointing that at the new contents changes them all, and then each becomes an ordinary file again.
 */
export function replaceTogether(path: string, choose: () => Replacement[]): void {
  function replace(folder: string): void {
    const files = choose();
    if (files.length < 2 || !prepareLinks(folder, files)) return replaceEach(files);
    for (const [at, file] of files.entries()) renameSync(join(folder, `link-${at}`), targetOf(file.path));
    renameSync(join(folder, 'next'), join(folder, 'current'));
  }
  withLock(path, replace, removeLinks);
}

/** Makes all that the change needs, and changes nothing outside the folder. Says whether the file system allows it. */
function prepareLinks(folder: string, files: Replacement[]): boolean {
  const targets = files.map(({ path }) => targetOf(path));
  try {
    for (const version of ['old', 'new']) mkdirSync(join(folder, version));
    symlinkSync('old', join(folder, 'current'));
    symlinkSync('new', join(folder, 'next'));
    for (const [at, target] of targets.entries()) {
      if (existsSync(target)) linkSync(target, join(folder, 'old', `${at}`));
      writeSuccessor(target, join(folder, 'new', `${at}`), files[at].text);
      symlinkSync(linkFor(folder, target, at), join(folder, `link-${at}`));
    }
    // Removing the links takes a hard link, which a first run has not tried yet.
    writeFileSync(join(folder, 'list'), JSON.stringify(targets.map((target) => relative(folder, target))));
    linkSync(join(folder, 'list'), join(folder, TARGETS));
    return true;
  } catch {
    // If the cause is not a lack of links, the plainer way meets it too and reports it.
    return false;
  }
}

/** Turns each link into the folder into an ordinary file with the content that it shows. */
function removeLinks(folder: string): void {
  try {
    const targets = JSON.parse(readFileSync(join(folder, TARGETS), 'utf8')) as string[];
    for (const [at, name] of targets.entries()) {
      const target = resolve(folder, name);
      const isLink = lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink();
      if (!isLink || readlinkSync(target) !== linkFor(folder, target, at)) continue;
      const content = join(folder, 'current', `${at}`);
      const copy = join(folder, `file-${at}-${process.pid}`);
      if (existsSync(content)) {
        linkSync(content, copy);
        renameSync(copy, target);
      } else rmSync(target);
    }
  } catch (error) {
    // Either no link was made, or another process has just tidied the same folder.
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
}

const linkFor = (folder: string, target: string, at: number): string =>
  relative(dirname(target), join(folder, 'current', `${at}`));

/** Where a path leads, so that a link of the user's stays a link. */
function targetOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
}

/** Writes the file that is to take the place of `target`. It reaches the disk first if there is something to lose. */
function writeSuccessor(target: string, path: string, text: string): void {
  const existing = statSync(target, { throwIfNoEntry: false });
  writeFileSync(path, text, { flag: 'wx', mode: existing?.mode, flush: existing !== undefined });
}
