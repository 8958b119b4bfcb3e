import { describeResult } from '../../checker/index.js';
import { certificatePath } from './batch/files.js';
import { restrictTo } from '../certificate/merge.js';
import { checkFile } from '../certificate/read.js';
import { load } from '../formats/model.js';
import { describeClaim } from '../render/verdicts.js';
import { checkOutput } from './write-file.js';
import { explain, explanationText } from '../tables/explain.js';
import type { Arguments } from './arguments.js';
import { emit, print } from './terminal.js';

/** Explains only what the checker accepts. The other verdicts go in comments, or to standard error if rejected. */
export async function explainCommand(args: Arguments): Promise<number> {
  const [path, file = certificatePath(path)] = args.operands;
  const output = args.text('output') ?? '-';
  checkOutput(output, [path, file]);
  const model = await load(path, args.limits);
  const { certificate, claims } = await checkFile(model, file, args.claims, args.limits);
  const proved = new Set(claims.filter(({ verdict }) => verdict === 'proved').map(({ name }) => name));
  const tables = explanationText(
    explain(model.protocol, restrictTo(certificate, proved), { enough: args.flag('enough'), file }),
  );
  const others = claims.filter(({ verdict }) => verdict === 'refuted' || verdict === 'unknown');
  const remarks = others.flatMap((claim) => describeClaim(model.protocol, claim)).map((line) => `# ${line}\n`);
  const rejected = claims.filter(({ verdict }) => verdict === 'rejected');
  print(rejected.flatMap(describeResult), 2);
  if (tables || remarks.length > 0) emit(output, remarks.join('') + tables);
  return rejected.length > 0 ? 4 : 0;
}
