// The commands `prove` and `check`.
import { InputError } from '../../shared/errors.js';
import { certificatePath, findProtocols, isFolder, looksLikeProtocol, shardOf } from '../batch/files.js';
import { type Job, type Outcome, runJob } from '../batch/job.js';
import { runInParallel } from '../batch/pool.js';
import { annotations, junit, summarise } from '../output/ci.js';
import { jsonLine } from '../output/json.js';
import { checkOutput } from '../output/write-file.js';
import type { Rule } from '../search/portfolio.js';
import type { Arguments } from './arguments.js';
import { emit, print, progressLine, warningLines } from './terminal.js';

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

function plan(args: Arguments): { jobs: Job[]; problems: InputError[]; single: boolean } {
  const { operands, claims, limits } = args;
  const action = args.command as Job['action'];
  const [output, shard, hint] = [args.text('output'), args.text('shard'), args.text('hint')];
  const common = {
    ...{ action, claims, limits, hint, timeout: args.positive('timeout', 60, false) },
    ...{ rule: args.text('rule') as Rule | undefined, update: args.flag('update') },
    locate: args.flag('github') || args.text('junit') !== undefined,
  };
  if (operands.filter((operand) => operand === '-').length > 1)
    throw new InputError('usage', '', 'only one file can be standard input');

  const [first, second] = operands;
  const plain = !operands.some(isFolder) && shard === undefined;
  const paired =
    action === 'check' && operands.length === 2 && certificatePath(second) !== first && !looksLikeProtocol(second);
  if (plain && paired) return { jobs: [{ ...common, file: first, certificate: second }], problems: [], single: true };
  if (plain && operands.length === 1) {
    if (first === '-' && action === 'check')
      throw new InputError('usage', '', 'a protocol on standard input needs a CERT');
    const certificate = output ?? (first === '-' ? undefined : certificatePath(first));
    return {
      jobs: [{ ...common, file: first, certificate, optional: output === undefined }],
      problems: [],
      single: true,
    };
  }
  if (output !== undefined || hint !== undefined || operands.includes('-')) {
    throw new InputError('usage', '', '-o, --hint and standard input go with a single protocol');
  }
  const { files, problems, orphans } = findProtocols(operands);
  print(
    orphans.map((file) => `warning: ${file}: no protocol is named to pair with this certificate`),
    2,
  );
  const jobs = (shard === undefined ? files : shardOf(files, shard)).map((file) => ({
    ...common,
    file,
    certificate: certificatePath(file),
  }));
  return { jobs, problems, single: false };
}

/** Verdicts go to `descriptor`, if there is one; warnings and errors always go to standard error. */
function show(
  { file, certificate, saved, claims, warnings, error, exit }: Outcome,
  single: boolean,
  descriptor?: 1 | 2,
): void {
  if (descriptor && !single) print([`== ${file}`], descriptor);
  print(warningLines(file, warnings), 2);
  if (descriptor)
    print(
      claims.flatMap(({ lines }) => lines),
      descriptor,
    );
  if (descriptor && saved && !error)
    print(
      [`certificate ${saved}${saved === 'not written' ? '; name a file with -o' : `: ${certificate}`}`],
      descriptor,
    );
  if (error) print([`${exit === 70 ? 'internal error' : 'error'}: ${error.message}`], 2);
}

function asJson({ file, certificate, saved, claims, warnings, error, exit }: Outcome): object {
  const messages = warnings.map(({ message }) => message);
  return {
    claims: claims.map(({ result }) => result),
    file,
    certificate,
    saved,
    warnings: messages,
    error: error?.message,
    exit,
  };
}
