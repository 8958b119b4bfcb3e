import type { Worker } from 'node:worker_threads';
import type { Job } from './job.js';
import type { Outcome } from '../../render/outcome.js';

/** Runs jobs on several threads. Each promise is the outcome of the job at the same index. */
export function runInParallel(jobs: Job[], threads: number): Promise<Outcome>[] {
  const settle: ((outcome: Outcome) => void)[] = [];
  const outcomes = jobs.map(() => new Promise<Outcome>((resolve) => settle.push(resolve)));
  let next = 0;

  function start(): void {
    const worker: Worker = new (process.getBuiltinModule('node:worker_threads').Worker)(
      `${import.meta.dirname}/job-worker.cjs`,
    );
    let current = -1;
    const feed = (): void => {
      if (next < jobs.length) worker.postMessage(jobs[(current = next++)]);
      else void worker.terminate();
    };
    worker.on('message', (outcome: Outcome) => {
      settle[current](outcome);
      feed();
    });
    worker.on('error', ({ message }: Error) => {
      const { file, certificate } = jobs[current];
      settle[current]({ file, certificate, claims: [], warnings: [], error: { message, file }, exit: 70, seconds: 0 });
      if (next < jobs.length) start();
    });
    feed();
  }

  for (let count = 0; count < Math.min(threads, jobs.length); count++) start();
  return outcomes;
}
