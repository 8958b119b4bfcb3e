// What the benchmarks share: running one process, and reading a corpus.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { isDeepStrictEqual, stripVTControlCharacters } from 'node:util';

const dist = (name: string) => join(import.meta.dirname, '../../dist', name);
export const FIFOCERT = [process.execPath, dist('fifocert.cjs')];
export const CHECKER = [process.execPath, dist('fifocert-check.cjs')];
export const MACHINE = `Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`;

export const scratch = mkdtempSync(join(tmpdir(), 'fifocert-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

// Extra root certificates add a constant to every start of Node.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const GNU_TIME = process.platform === 'linux' && existsSync('/usr/bin/time');
const SAMPLE_MILLISECONDS = 25;

const wrapped = (command: string[], limit: number) =>
  GNU_TIME
    ? ['/usr/bin/time', '-f', '%M', 'timeout', '-s', 'KILL', '--foreground', String(limit), ...command]
    : command;
const largestProcess = (stderr: string) => (GNU_TIME ? Number(stderr.trim().split('\n').at(-1)) / 1024 : NaN);

/** Wall time and, where GNU time is installed, the peak resident memory of the command's largest process. */
export function measure(command: string[], limit = 600) {
  const [program, ...args] = wrapped(command, limit);
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    env,
    cwd: scratch,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: 1000 * (limit + 5),
  });
  return { status, stdout, stderr, seconds: (performance.now() - started) / 1000, megabytes: largestProcess(stderr) };
}

export type Run = ReturnType<typeof measure>;

/** The same, but the memory is the sum of the peaks of all the command's processes. */
export async function measureTree(command: string[], limit = 600): Promise<Run> {
  if (!GNU_TIME) return measure(command, limit);
  const [program, ...args] = wrapped(command, limit);
  const started = performance.now();
  const child = spawn(program, args, { env, cwd: scratch, stdio: ['ignore', 'pipe', 'pipe'] });
  const peaks = new Map<number, number>();
  const sample = (pid: number) => {
    peaks.set(pid, Math.max(peaks.get(pid) ?? 0, peakOf(pid)));
    childrenOf(pid).forEach(sample);
  };
  // The first two generations are `time` and `timeout`.
  const sampler = setInterval(() => childrenOf(child.pid!).flatMap(childrenOf).forEach(sample), SAMPLE_MILLISECONDS);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  const seconds = (performance.now() - started) / 1000;
  clearInterval(sampler);
  // Samples miss a process's last moments. GNU time does not, but knows only the largest.
  const [largest = 0, ...others] = [...peaks.values()].sort((a, b) => b - a);
  const megabytes = others.reduce((sum, peak) => sum + peak, Math.max(largest, largestProcess(stderr)));
  return { status, stdout, stderr, seconds, megabytes };
}

/** Empty if the process has ended. */
function aboutProcess(path: string) {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

const childrenOf = (pid: number) => (aboutProcess(`${pid}/task/${pid}/children`).match(/\d+/g) ?? []).map(Number);
const peakOf = (pid: number) => Number(/VmHWM:\s*(\d+)/.exec(aboutProcess(`${pid}/status`))?.[1] ?? 0) / 1024;

const LONG_SECONDS = 3;
const medianRun = <T extends { seconds: number }>(runs: T[]) =>
  runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];

/** The median run of three, or the only one if it is long. */
export function typical(command: string[], limit?: number) {
  const first = measure(command, limit);
  return first.seconds < LONG_SECONDS ? medianRun([first, measure(command, limit), measure(command, limit)]) : first;
}

/** The same for a run that has been made once. */
export const repeated = async <T extends { seconds: number }>(first: T, again: () => T | Promise<T>) =>
  first.seconds < LONG_SECONDS ? medianRun([first, await again(), await again()]) : first;

/** Runs `prove` from nothing, whatever certificate an earlier run has left. */
export function proveAfresh(model: string, certificate: string, flags: string[] = []) {
  rmSync(certificate, { force: true });
  return measureTree([...FIFOCERT, 'prove', model, '-o', certificate, '--json', ...flags]);
}

/** The lone checker's run on what `prove` wrote, if anything, and whether it gives the same verdicts and exit code. */
export function confirm(proved: Run, protocol: string, certificate: string, flags: string[] = []) {
  if (!existsSync(certificate)) return { seconds: NaN, kilobytes: NaN, agrees: false };
  const { seconds, status, stdout } = measure([...CHECKER, protocol, certificate, '--json', ...flags]);
  const [ours, its] = [proved.stdout, stdout].map((output) =>
    verdictsOf(output).map(({ name, verdict }) => [name, verdict]),
  );
  const agrees = status === proved.status && isDeepStrictEqual(ours, its);
  return { seconds, kilobytes: statSync(certificate).size / 1000, agrees };
}

/** A path as the user of `npm run` meant it. */
export const asTyped = (path: string) => resolve(process.env.INIT_CWD ?? '.', path);

/** A peer's time under this is mostly noise and start-up, and stays out of the mean. */
export const COMPARABLE_SECONDS = 1;

export function describeRatios(ratios: number[]) {
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  return `geometric mean ${mean.toFixed(2)}, least ${Math.min(...ratios).toFixed(2)}`;
}

export const listed = (names: string[]) => (names.length > 0 ? names.join(', ') : 'none');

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
const rounded = (value: number) => (Number.isNaN(value) ? '' : Number(value.toPrecision(3)));
export const row = (...cells: (string | number)[]) =>
  console.log(`| ${cells.map((cell) => (typeof cell === 'number' ? rounded(cell) : cell)).join(' | ')} |`);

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
