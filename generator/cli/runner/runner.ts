// The one place that makes an overrun impossible. Tasks run in another process, which is ended if they are late.
// A thread would not do: it cannot be ended inside JSON.parse or a blocked read, and can take the process down with
// its heap.
import { type ChildProcess, fork, type StdioOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Outcome } from '../../render/outcome.js';
import type { Progress } from '../../search/search.js';
import type { Failure } from '../failure.js';
import { release } from '../terminal.js';
import type { Cut, Order, Report } from './messages.js';
import type { TaskInput, TaskName, TaskResult } from './tasks.js';

/** The share of its budget by which a task may be late. */
const GRACE = 0.1;
/** Milliseconds that every task gets, so that the smallest budget still ends with a list of claims. */
const LEAST_TIME = 750;
/** A timer for longer than this fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;
/** How V8 says that the heap, or one object in it, is full. */
const HEAP_FULL = /out of memory|Allocation failed|invalid size error/i;

export interface Terms {
  seconds: number;
  /** When the budget began, if that was before the task. Starting up is charged at most half of it. */
  since?: number;
  /** Ends the task. One that is `patient` and has left a standing is asked to finish instead. */
  signal?: AbortSignal;
  patient?: boolean;
  onProgress?: (progress: Progress) => void;
}

export type Ending<T> = { result: T } | { failure: Failure } | { cut: Cut; standing?: Outcome };

/** A process, and the two things that happen to it once. */
interface Child {
  process: ChildProcess;
  ready: Promise<unknown>;
  gone: Promise<Exclude<Ending<never>, { result: never }>>;
}

const running = new Set<ChildProcess>();

/** Runs tasks one at a time, in a process that is started at once and replaced whenever it is lost. */
export class Runner {
  private child: Child | undefined = startChild();

  async run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    terms: Terms,
  ): Promise<Ending<TaskResult<Name>>> {
    if (terms.signal?.aborted) return { cut: 'interrupt' };
    const child = (this.child ??= startChild());
    const lost = await Promise.race([child.ready.then(() => undefined), child.gone]);
    const ending = lost ?? (await supervise(child, task, input, terms));
    if (!('result' in ending)) this.close();
    return ending as Ending<TaskResult<Name>>;
  }

  close(): void {
    this.child?.process.kill('SIGKILL');
    this.child = undefined;
  }
}

async function supervise(child: Child, task: TaskName, input: unknown, terms: Terms): Promise<Ending<unknown>> {
  const { seconds, since = Date.now(), signal, patient, onProgress } = terms;
  if (signal?.aborted) return { cut: 'interrupt' };
  const budget = 1000 * seconds;
  const deadline = Math.max(since, Date.now() - budget / 2) + budget;
  const delay = Math.max(deadline + GRACE * budget - Date.now(), LEAST_TIME);

  let standing: Outcome | undefined;
  let end: (ending: Ending<unknown>) => void;
  const ended = new Promise<Ending<unknown>>((resolve) => (end = resolve));
  // An order that cannot be sent means that the process is gone, which `gone` reports.
  const order = (message: Order): void => void child.process.send(message, () => undefined);
  const interrupt = (): void => (patient && standing ? order({ type: 'stop' }) : end({ cut: 'interrupt' }));
  const hear = (report: Report): void => {
    if ('printed' in report) release(report.printed);
    if (report.type === 'progress') onProgress?.(report.progress);
    if (report.type === 'standing') standing = report.standing;
    if (report.type === 'done') end({ result: report.result });
    if (report.type === 'failed') end({ failure: { message: report.message, exit: report.exit } });
  };

  // Reports that are waiting come first: this process may have been held up, printing to a slow reader.
  const timer = delay > LONGEST_TIMER ? undefined : setTimeout(() => setImmediate(() => end({ cut: 'time' })), delay);
  child.process.on('message', hear);
  signal?.addEventListener('abort', interrupt);
  order({ type: 'run', task, input, deadline });
  const ending = await Promise.race([ended, child.gone]);
  clearTimeout(timer);
  child.process.off('message', hear);
  signal?.removeEventListener('abort', interrupt);
  return 'cut' in ending ? { ...ending, standing } : ending;
}

function startChild(): Child {
  const child = fork(`${import.meta.dirname}/runner.cjs`, { serialization: 'advanced', stdio: descriptors() });
  running.add(child);
  let lastWords = '';
  child.stderr?.on('data', (chunk: Buffer) => (lastWords += chunk.toString()));
  const gone: Child['gone'] = new Promise((resolve) => {
    const crashed = (cause: string): void => resolve({ failure: { message: `the work stopped: ${cause}`, exit: 70 } });
    child.on('error', ({ message }) => crashed(message));
    child.on('close', (code, signal) => {
      running.delete(child);
      // SIGKILL is how the system takes memory back. The other two can arrive before the process is ready for them.
      if (HEAP_FULL.test(lastWords) || signal === 'SIGKILL') resolve({ cut: 'memory' });
      else if (signal === 'SIGINT' || signal === 'SIGTERM') resolve({ cut: 'interrupt' });
      else crashed(/^\w*Error.*/m.exec(lastWords)?.[0] ?? signal ?? `exit ${code}`);
    });
  });
  return { process: child, ready: new Promise((resolve) => child.once('message', resolve)), gone };
}

/** Ends every process that a runner has started. */
export function closeAllRunners(): void {
  for (const child of running) child.kill('SIGKILL');
}

/** Standard input and output, and each descriptor that the command line names, as a shell does for `<(...)`. */
function descriptors(): StdioOptions {
  const stdio: Exclude<StdioOptions, string> = ['inherit', 'inherit', 'pipe'];
  for (const argument of process.argv) {
    const [path, number] = /\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(argument) ?? [];
    if (path && Number(number) > 2 && existsSync(path)) stdio[Number(number)] = Number(number);
  }
  return [...Array.from(stdio, (entry) => entry ?? 'ignore'), 'ipc'];
}
