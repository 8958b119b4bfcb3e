import { printable } from '../../../shared/errors.js';
import { emptyOutcome, type Outcome } from '../../render/outcome.js';
import { DEFAULT_TIMEOUT } from '../../support/options.js';
import type { Arguments } from '../arguments.js';
import type { Plan } from '../plan.js';
import { cutShort } from '../runner/cut-short.js';
import { type Ending, Runner } from '../runner/runner.js';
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
    if (signal.aborted) return withError(emptyOutcome(file, certificate), `${file}: not reached: interrupted`, 3);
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
    const outcome = 'result' in ending ? ending.result : await salvage(args, job, runner, ending);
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

/** What stands of a job that did not end by itself. A new process writes what the job has left to be written. */
async function salvage(
  args: Arguments,
  { file, certificate }: Job,
  runner: Runner,
  ending: Exclude<Ending<never>, { result: never }>,
): Promise<Outcome> {
  const { standing } = ending;
  let outcome = standing?.outcome;
  if (standing?.unsaved) {
    const written = await runner.run('save', standing.unsaved.saving, { seconds: DEFAULT_TIMEOUT });
    const reason = 'failure' in written ? written.failure.message : `${file}: the certificate was not saved`;
    if (!('result' in written)) outcome = withError({ ...standing.unsaved.outcome, saved: 'not written' }, reason, 2);
  }
  if ('cut' in ending) {
    const reported = cutShort(args, file, { cut: ending.cut, standing: outcome && { outcome } });
    return { ...reported, certificate: reported.certificate ?? certificate };
  }
  const { message, exit } = ending.failure;
  return withError(outcome?.saved ? outcome : emptyOutcome(file, certificate), message, exit);
}

function withError(outcome: Outcome, message: string, exit: number): Outcome {
  return { ...outcome, error: { message: printable(message), file: outcome.file }, exit };
}
