import { describeResult } from '../../checker/index.js';
import { InputError } from '../../shared/errors.js';
import { restrictTo } from '../certificate/merge.js';
import { checkFile, isDecided } from '../certificate/read.js';
import { describeClaim } from '../render/verdicts.js';
import { claimNames, loadModel } from './model-input.js';
import { checkOutput, type Output, writeOutput } from './output.js';
import { modelAndCertificate } from './plan.js';
import { explain, explanationText } from '../tables/explain.js';
import type { Arguments } from './arguments.js';
import type { Session } from './runner/messages.js';
import { print } from './terminal.js';

/** Explains only what the checker accepts. Runs and unknown claims go in comments, and rejections to standard error. */
export async function explainCommand(args: Arguments, session: Session): Promise<number> {
  const [path, file] = modelAndCertificate(args);
  const target = args.text('output') ?? '-';
  const output: Output = { path: target, kind: 'table', inputs: [path, file], force: args.flag('force') };
  checkOutput(output);
  const model = await loadModel(path, args);
  const { certificate, claims } = await checkFile(model, file, claimNames(model, args), args.limits);
  const decided = new Set(claims.filter(isDecided).map(({ name }) => name));
  const options = { enough: args.flag('enough'), timeout: session.left() };
  const explanations = explain(model.protocol, restrictTo(certificate, decided), options);
  const tables = explanationText(explanations);
  const others = claims.filter((claim) => claim.verdict === 'unknown' || 'trace' in claim);
  const remarks = others.flatMap((claim) => describeClaim(model.protocol, claim)).map((line) => `# ${line}\n`);
  const rejected = claims.filter(({ verdict }) => verdict === 'rejected');
  print(rejected.flatMap(describeResult), 2);
  const lacking = explanations.find(({ stopped }) => stopped)?.stopped;
  // Part of a table is worth seeing, but must not replace a whole one.
  if ((tables || remarks.length > 0) && (!lacking || target === '-')) writeOutput(output, remarks.join('') + tables);
  if (lacking) {
    const limit = lacking === 'time' ? `of ${args.seconds} s (--timeout)` : 'on memory';
    throw new InputError(file, '', `its tables take more than the limit ${limit}`);
  }
  return rejected.length > 0 ? 4 : 0;
}
