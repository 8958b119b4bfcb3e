// Lets one process at a time replace the files that go with a path. The system does not release this lock when its
// holder is killed, so the next process does.
import { mkdirSync, readdirSync, realpathSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { pause } from '../support/pause.js';

/** Milliseconds after which a holder is taken to be gone, if there is no other way to tell. */
const LONGEST_HOLD = 15_000;
/** The most milliseconds between two tries. The wait is random, so that two processes do not keep colliding. */
const LONGEST_PAUSE = 20;
/** The name of a holder's folder. A file browser may leave other things beside it. */
const HOLDER = /^\d+-\w*@/;

/**
 * Runs `work` with a folder of its own, whose existence is the lock. `tidy` sees each such folder before it is removed,
 * whether it is this process's or was left by one that was killed.
 */
export function withLock(path: string, work: (folder: string) => void, tidy: (folder: string) => void): void {
  const lock = join(realpathSync(dirname(path)), `.${basename(path)}.lock`);
  const own = `${process.pid}-${Math.random().toString(36).slice(2)}@${host()}`;
  const release = (holder: string): void => {
    tidy(join(lock, holder));
    rmSync(join(lock, holder), { recursive: true, force: true });
  };
  // The holder's own time may be in the future, by the clock of another machine.
  const since = new Map<string, number>();
  for (let rivals = enter(lock, own); rivals.length > 0; rivals = enter(lock, own)) {
    rmSync(join(lock, own), { recursive: true, force: true });
    for (const rival of rivals) {
      const made = statSync(join(lock, rival), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (!since.has(rival)) since.set(rival, Math.min(made, Date.now()));
      if (hasEnded(rival) || Date.now() - since.get(rival)! > LONGEST_HOLD) release(rival);
    }
    pause(LONGEST_PAUSE * Math.random());
  }
  try {
    work(join(lock, own));
  } finally {
    release(own);
    removeIfEmpty(lock);
  }
}

const host = (): string => encodeURIComponent(hostname());

/** Asks for the lock, and gives the others that hold it or ask for it. Of two that ask at once, at least one sees the other. */
function enter(lock: string, own: string): string[] {
  try {
    mkdirSync(join(lock, own), { recursive: true });
  } catch (error) {
    // The last holder may remove the outer folder between the making of the two.
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    mkdirSync(join(lock, own), { recursive: true });
  }
  return readdirSync(lock).filter((name) => name !== own && HOLDER.test(name));
}

function hasEnded(holder: string): boolean {
  if (!holder.endsWith(`@${host()}`)) return false;
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(parseInt(holder), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // Another process is asking for the lock, and will remove the folder in its turn.
  }
}
