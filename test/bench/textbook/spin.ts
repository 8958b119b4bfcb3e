// Runs SPIN on a Promela model: an exhaustive search for failed assertions and invalid end states.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const SPIN_SECONDS = 60;
export const SPIN_MEGABYTES = 2048;

/** Partial-order reduction is on unless it is turned off. The last three leave out work that a right model does not need. */
export const FASTEST = ['-O2', '-DNOFAIR', '-DNOBOUNDCHECK', '-DXUSAFE'];

export interface Search {
  /** The hash table has 2 to this power slots. */
  hash: number;
  depth: number;
  /** Compresses states, which is slower. */
  collapse?: boolean;
}

/** What pan prints for each way to end. The first that matches counts. */
const ENDINGS = [
  [/assertion violated/, 'refuted'],
  [/invalid end state \(at/, 'stuck'],
  [/depth limit reached|depth too small/, 'too deep'],
  [/-DMEMLIM bound|out of memory/, 'out of memory'],
  [/^(?![^]*Search not completed)[^]*errors: 0/, 'proved'],
] as const;

function build(folder: string, program: string, ...args: string[]) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd: folder, encoding: 'utf8' });
  // After some errors, such as a misplaced xr, spin still exits with 0 and writes a verifier that skips states.
  if (status !== 0 || /error/i.test(stdout)) throw new Error(`${program} failed: ${error ?? stdout + stderr}`);
}

/** Leaves the verifier in the folder, and gives the seconds that this took. */
export function compile(promela: string, folder: string, flags: string[]) {
  writeFileSync(join(folder, 'model.pml'), promela);
  const started = performance.now();
  build(folder, 'spin', '-a', 'model.pml');
  build(folder, 'cc', '-w', '-DSAFETY', `-DMEMLIM=${SPIN_MEGABYTES}`, ...flags, '-o', 'pan', 'pan.c');
  return (performance.now() - started) / 1000;
}

/** Runs the verifier, which stops at its first error. A search that proves too deep is made again, and not counted. */
export function search(folder: string, { hash, depth }: Search) {
  const started = performance.now();
  const { stdout, stderr, error } = spawnSync('./pan', ['-n', '-b', `-w${hash}`, `-m${depth}`], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 1000 * SPIN_SECONDS,
    killSignal: 'SIGINT',
  });
  const seconds = (performance.now() - started) / 1000;
  const late = (error as NodeJS.ErrnoException | undefined)?.code === 'ETIMEDOUT';
  const verdict = late ? 'out of time' : ENDINGS.find(([pattern]) => pattern.test(stdout))?.[1];
  if (!verdict) throw new Error(`pan failed: ${stdout}${stderr}`);
  if (verdict === 'too deep') return search(folder, { hash, depth: 2 * depth });
  const states = Number(/(\S+) states, stored/.exec(stdout)?.[1]);
  return { verdict, seconds, states, decided: ['proved', 'refuted', 'stuck'].includes(verdict) };
}
