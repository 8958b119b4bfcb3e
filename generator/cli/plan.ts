// From a command line to the jobs that it asks for.
import { InputError } from '../../shared/errors.js';
import { findProtocols, isFolder, looksLikeProtocol, shardOf } from './batch/files.js';
import type { Job } from './batch/job.js';
import { isModelFile, readExpansion } from './batch/model-files.js';
import { certificatePath } from './batch/pairing.js';
import type { Rule } from '../search/schedule/portfolio.js';
import type { Arguments } from './arguments.js';
import { checkOutput, type Output } from './output.js';
import type { Located } from '../render/outcome.js';
import type { Descriptor } from './terminal.js';

export interface Plan {
  jobs: Job[];
  /** What is wrong with the list of files. */
  problems: Located[];
  /** What is doubtful about that list. */
  warnings: Located[];
  /** Whether one protocol was named, rather than a list that may hold one. */
  single: boolean;
  /** How many jobs run at once. */
  lanes: number;
  /** Where the JUnit report goes. */
  report?: Output;
  /** Where verdicts and annotations go. */
  messages: Descriptor;
}

export function plan(args: Arguments): Plan {
  const { jobs, problems, warnings, single } = findJobs(args);
  const lanes = Math.min(args.positive('jobs', 1), jobs.length);
  const path = args.text('junit');
  const inputs = jobs.flatMap(({ file, certificate, hint }) => [file, certificate ?? file, hint ?? file]);
  const report: Output | undefined =
    path === undefined ? undefined : { path, kind: 'other', inputs, force: args.flag('force') };
  if (report) checkOutput(report);
  // Standard output holds one thing: the verdicts, the JSON object, the report or the certificate.
  const taken = [args.flag('json'), path === '-', args.text('output') === '-'].filter(Boolean).length;
  if (taken > 1) throw new InputError('usage', '', 'only one of --json, --junit - and -o - can have standard output');
  return { jobs, problems, warnings, single, lanes, report, messages: taken > 0 ? 2 : 1 };
}

/** The operands `MODEL [CERT]`. */
export function modelAndCertificate({ operands: [model, certificate], protocol }: Arguments): [string, string] {
  if (model === '-' && certificate === undefined)
    throw new InputError('usage', '', 'a protocol on standard input needs a CERT');
  return [model, certificate ?? certificatePath(model, protocol)];
}

function findJobs(args: Arguments): Pick<Plan, 'jobs' | 'problems' | 'warnings' | 'single'> {
  const { operands, claims, all, protocol, settings, rules, limits } = args;
  const action = args.command as Job['action'];
  const [output, shard, hint] = [args.text('output'), args.text('shard'), args.text('hint')];
  const common = {
    ...{ action, claims, all, protocol, settings, rules, limits, hint, force: args.flag('force') },
    ...{ rule: args.text('rule') as Rule | undefined, update: args.flag('update'), stats: args.flag('stats') },
    locate: args.flag('github') || args.text('junit') !== undefined,
  };

  const [first, second] = operands;
  const runAll = args.flag('run-models');
  const runs = isModelFile(first) ? 'named' : undefined;
  // With --run-models, an expansion stands for its model, which the search for files finds.
  const redirected = runAll && readExpansion(first) !== undefined;
  const plain = !operands.some(isFolder) && shard === undefined && !redirected;
  const paired = (): boolean =>
    operands.length === 2 && certificatePath(second) !== first && !looksLikeProtocol(second) && !isModelFile(second);
  if (plain && action === 'check' && (operands.length === 1 || paired())) {
    const [file, certificate] = modelAndCertificate(args);
    return { jobs: [{ ...common, file, certificate, runs }], problems: [], warnings: [], single: true };
  }
  if (plain && operands.length === 1) {
    const certificate = output ?? (first === '-' ? undefined : certificatePath(first, protocol));
    return {
      jobs: [{ ...common, file: first, certificate, runs, optional: output === undefined }],
      problems: [],
      warnings: [],
      single: true,
    };
  }
  if (output !== undefined || hint !== undefined || protocol !== undefined || settings || operands.includes('-')) {
    throw new InputError('usage', '', '-o, --hint, --protocol, --set and standard input go with a single protocol');
  }
  const { sources, problems, warnings } = findProtocols(operands, action, runAll);
  const jobs = (shard === undefined ? sources : shardOf(sources, shard)).map((source) => ({
    ...common,
    ...source,
    certificate: source.certificate ?? certificatePath(source.file, source.protocol),
  }));
  return { jobs, problems: problems.map(({ file, message }) => ({ file, message })), warnings, single: false };
}
