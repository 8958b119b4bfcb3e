// The one place that makes an overrun impossible. Tasks run in another process, which is ended if they are late.
// A thread would not do: it cannot be ended inside JSON.parse or a blocked read, and can take the process down with
// its heap.
import { type ChildProcess, fork, type StdioOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Progress } from '../../search/schedule/search.js';
import { addressSpaceLimit } from '../../support/address-space.js';
import type { Failure } from '../failure.js';
import { release } from '../terminal.js';
import { Deadline } from './deadline.js';
import type { Cut, Order, Report, Interim } from './messages.js';
import type { TaskInput, TaskName, TaskResult } from './tasks.js';

/** How V8 and the C++ library say that the heap, one object in it or the address space is full. */
const MEMORY_FULL = /out of memory|Allocation failed|invalid size error|Fatal process OOM|bad_alloc/i;

export interface Terms {
  seconds: number;
  /** When the budget began, if that was before the task. Starting up is charged at most half of it. */
  since?: number;
  /** Ends the task. One that is `patient` and has left a standing is asked to finish instead. */
  signal?: AbortSignal;
  patient?: boolean;
  onProgress?: (progress: Progress) => void;
}

export type Ending<T> = { result: T } | { failure: Failure; standing?: Interim } | { cut: Cut; standing?: Interim };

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

  let standing: Interim | undefined;
  let end: (ending: Ending<unknown>) => void;
  const ended = new Promise<Ending<unknown>>((resolve) => (end = resolve));
  const deadline = new Deadline(seconds, since, () => end({ cut: 'time' }));
  // An order that cannot be sent means that the process is gone, which `gone` reports.
  const order = (message: Order): void => void child.process.send(message, () => undefined);
  const interrupt = (): void => (patient && standing ? order({ type: 'stop' }) : end({ cut: 'interrupt' }));
  const hear = (report: Report): void => {
    if ('printed' in report) release(report.printed);
    if (report.type === 'progress') onProgress?.(report.progress);
    if (report.type === 'unsaved') deadline.extend();
    if (report.type === 'standing') {
      standing = report.standing;
      deadline.withdrawExtension();
    }
    if (report.type === 'exhausted') end({ cut: 'memory' });
    if (report.type === 'done') end({ result: report.result });
    if (report.type === 'failed') end({ failure: { message: report.message, exit: report.exit } });
  };

  child.process.on('message', hear);
  signal?.addEventListener('abort', interrupt);
  order({ type: 'run', task, input, deadline: deadline.due });
  const ending = await Promise.race([ended, child.gone]);
  deadline.cancel();
  child.process.off('message', hear);
  signal?.removeEventListener('abort', interrupt);
  return 'result' in ending ? ending : { ...ending, standing };
}

function startChild(): Child {
  const isCramped = addressSpaceLimit() < Infinity;
  // The C library would otherwise reserve 64 MiB of address space for each thread.
  const env = isCramped ? { MALLOC_ARENA_MAX: '1', ...process.env } : process.env;
  const child = fork(`${import.meta.dirname}/runner.cjs`, { serialization: 'advanced', stdio: descriptors(), env });
  running.add(child);
  let lastWords = '';
  child.stderr?.on('data', (chunk: Buffer) => (lastWords += chunk.toString()));
  const gone: Child['gone'] = new Promise((resolve) => {
    const crashed = (cause: string): void => resolve({ failure: { message: `the work stopped: ${cause}`, exit: 70 } });
    child.on('error', ({ message }) => crashed(message));
    child.on('close', (code, signal) => {
      running.delete(child);
      if (MEMORY_FULL.test(lastWords)) resolve({ cut: 'memory' });
      else if (signal === 'SIGKILL') resolve({ cut: 'killed' });
      // These two can arrive before the process is ready for them.
      else if (signal === 'SIGINT' || signal === 'SIGTERM') resolve({ cut: 'interrupt' });
      // Where the system refuses it address space, Node may crash without a word.
      else if (isCramped && signal) resolve({ cut: 'memory' });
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
