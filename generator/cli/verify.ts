// The commands `prove` and `check`.
import { InputError } from '../../shared/errors.js';
import { runJob } from './batch/job.js';
import { type Outcome } from '../render/outcome.js';
import { runInParallel } from './batch/pool.js';
import { annotations, junit, summarise } from '../render/ci.js';
import { jsonLine } from '../support/json-text.js';
import { checkOutput } from './write-file.js';
import { plan } from './plan.js';
import { asJson, show } from './show-outcome.js';
import type { Arguments } from './arguments.js';
import { emit, print, progressLine } from './terminal.js';

const SEVERITY = [70, 2, 4, 1, 3];

export async function verify(args: Arguments): Promise<number> {
  const { jobs, problems, single } = plan(args);
  const threads = args.positive('jobs', 1);
  const report = args.text('junit');
  if (report)
    checkOutput(
      report,
      jobs.flatMap(({ file, certificate }) => [file, certificate ?? file]),
    );
  const json = args.flag('json');
  // Standard output holds one thing: the verdicts, the JSON object, the report or the certificate.
  const taken = [json, report === '-', args.text('output') === '-'].filter(Boolean).length;
  if (taken > 1) throw new InputError('usage', '', 'only one of --json, --junit - and -o - can have standard output');

  const outcomes: Outcome[] = [];
  const finish = (outcome: Outcome): void => {
    outcomes.push(outcome);
    if (outcome.output) emit('-', outcome.output);
    show(outcome, single, json ? undefined : taken > 0 ? 2 : 1);
    if (args.flag('github')) print(annotations(outcome), taken > 0 ? 2 : 1);
  };
  for (const { file, message } of problems) {
    finish({ file, certificate: undefined, claims: [], warnings: [], error: { message, file }, exit: 2, seconds: 0 });
  }
  if (threads > 1 && jobs.length > 1) {
    for (const outcome of runInParallel(
      jobs.map((job) => ({ ...job, threads: false })),
      threads,
    ))
      finish(await outcome);
  } else for (const job of jobs) finish(await runJob(job, progressLine(job.file)));

  const summary = summarise(outcomes);
  if (report) emit(report, junit(outcomes));
  if (json && single) print([jsonLine(asJson(outcomes[0]))]);
  else if (json) {
    const claims = outcomes.flatMap(({ file, claims }) => claims.map(({ result }) => ({ file, ...result })));
    print([
      jsonLine({ claims, files: outcomes.map((outcome) => ({ ...asJson(outcome), claims: undefined })), summary }),
    ]);
  } else if (!single) {
    const counts = Object.entries(summary).map(
      ([name, count]) => `${count} ${count === 1 ? name.replace(/s$/, '') : name}`,
    );
    print([`summary: ${counts[0]}; claims: ${counts.slice(1, 5).join(', ')}; ${counts[5]}`], taken > 0 ? 2 : 1);
  }
  return SEVERITY.find((code) => outcomes.some(({ exit }) => exit === code)) ?? 0;
}
