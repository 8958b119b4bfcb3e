import { printable } from '../../../shared/errors.js';
import { emptyOutcome, type Outcome } from '../../render/outcome.js';
import type { Arguments } from '../arguments.js';
import type { Plan } from '../plan.js';
import { cutShort } from '../runner/cut-short.js';
import { Runner } from '../runner/runner.js';
import { progressLine } from '../terminal.js';
import type { Job } from './job.js';

/** Runs the jobs on `first` and as many more runners as the plan asks for. Gives their outcomes in the plan's order. */
export function runJobs(
  args: Arguments,
  { jobs, single, lanes }: Plan,
  first: Runner,
  signal: AbortSignal,
): Promise<Outcome>[] {
  async function outcomeOf(job: Job, runner: Runner): Promise<Outcome> {
    const { file, certificate } = job;
    const failed = (message: string, exit: number): Outcome => {
      return { ...emptyOutcome(file, certificate), error: { message: printable(message), file }, exit };
    };
    if (signal.aborted) return failed(`${file}: not reached: interrupted`, 3);
    const started = Date.now();
    const ending = await runner.run(
      'job',
      { ...job, threads: lanes === 1 },
      {
        seconds: args.seconds,
        since: single ? performance.timeOrigin : started,
        signal,
        patient: true,
        onProgress: lanes === 1 ? progressLine(file) : undefined,
      },
    );
    if ('failure' in ending) return failed(ending.failure.message, ending.failure.exit);
    const outcome = 'result' in ending ? ending.result : { ...cutShort(args, file, ending), certificate };
    return { ...outcome, seconds: (Date.now() - started) / 1000 };
  }

  const settle: ((outcome: Outcome) => void)[] = [];
  const outcomes = jobs.map(() => new Promise<Outcome>((resolve) => settle.push(resolve)));
  // The lanes share one iterator, so each takes the next job that no other has.
  const waiting = jobs.entries();
  async function work(runner: Runner): Promise<void> {
    for (const [index, job] of waiting) settle[index]({ ...(await outcomeOf(job, runner)), protocol: job.protocol });
  }
  for (let lane = 0; lane < lanes; lane++) void work(lane === 0 ? first : new Runner());
  return outcomes;
}
