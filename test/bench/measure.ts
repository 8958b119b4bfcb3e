// What the benchmarks share: running one process, and reading a corpus.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';

const dist = (name: string) => join(import.meta.dirname, '../../dist', name);
export const FIFOCERT = [process.execPath, dist('fifocert.cjs')];
export const CHECKER = [process.execPath, dist('fifocert-check.cjs')];
export const MACHINE = `Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`;

export const scratch = mkdtempSync(join(tmpdir(), 'fifocert-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

// Extra root certificates add a constant to every start of Node, which would flatter a ratio to `node -e 0`.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const GNU_TIME = process.platform === 'linux' && existsSync('/usr/bin/time');

/** Whole-process wall time and, where GNU time is installed, peak resident memory. */
export function measure(command: string[], limit = 600) {
  const [program, ...args] = GNU_TIME
    ? ['/usr/bin/time', '-f', '%M', 'timeout', '-s', 'KILL', '--foreground', String(limit), ...command]
    : command;
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    env,
    cwd: scratch,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: 1000 * (limit + 5),
  });
  const seconds = (performance.now() - started) / 1000;
  return {
    status,
    stdout,
    stderr,
    seconds,
    megabytes: GNU_TIME ? Number(stderr.trim().split('\n').at(-1)) / 1024 : NaN,
  };
}

/** The median run of three, or the only one if it is long. */
export function typical(command: string[], limit?: number) {
  const runs = [measure(command, limit)];
  while (runs.length < (runs[0].seconds < 3 ? 3 : 1)) runs.push(measure(command, limit));
  return runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

export function readTable(path: string): Record<string, string>[] {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
  return rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])));
}

export const verdictsOf = (stdout: string): { name: string; verdict: string; trace?: unknown[] }[] =>
  stdout ? JSON.parse(stdout).claims : [];
export const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
export const row = (...cells: (string | number)[]) =>
  console.log(
    `| ${cells.map((cell) => (typeof cell === 'number' ? Number(cell.toPrecision(3)) : cell)).join(' | ')} |`,
  );

export function header(...titles: string[]) {
  row(...titles);
  row(...titles.map(() => '---'));
}

/** McScM's and KMC's answers, from what they print. */
export function peerAnswer(peer: string, stdout: string): 'safe' | 'unsafe' | 'no answer' {
  if (peer === 'mcscm')
    return /Model is safe/.test(stdout) ? 'safe' : /Model is unsafe/.test(stdout) ? 'unsafe' : 'no answer';
  const text = stripVTControlCharacters(stdout);
  if (/-MC: True/.test(text)) return 'safe';
  return /-MC: False/.test(text) ? 'unsafe' : 'no answer';
}
