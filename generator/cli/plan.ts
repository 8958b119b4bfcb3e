// From a command line to the jobs that it asks for.
import { InputError } from '../../shared/errors.js';
import { certificatePath, findProtocols, isFolder, looksLikeProtocol, shardOf } from './batch/files.js';
import type { Job } from './batch/job.js';
import type { Rule } from '../search/portfolio.js';
import type { Arguments } from './arguments.js';
import { print } from './terminal.js';

export function plan(args: Arguments): { jobs: Job[]; problems: InputError[]; single: boolean } {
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
