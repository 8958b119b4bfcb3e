import { describeResult, exitCode } from '../../checker/index.js';
import { readFile } from '../../shared/read-file.js';
import { certificatePath } from './batch/files.js';
import { checkFile } from '../certificate/read.js';
import { parse } from '../formats/model.js';
import { checkOutput } from './write-file.js';
import { reportPage } from '../render/report/page.js';
import type { Arguments } from './arguments.js';
import { emit, print } from './terminal.js';

/** Writes the page whatever the verdicts are, and exits as `check` would. */
export async function reportCommand(args: Arguments): Promise<number> {
  const [path, file = certificatePath(path)] = args.operands;
  const output = args.text('output') ?? (path === '-' ? '-' : `${path.replace(/\.json$/, '')}.html`);
  checkOutput(output, [path, file]);
  const bytes = await readFile(path, args.limits.bytes);
  const model = parse(bytes, path, args.limits);
  const checked = await checkFile(model, file, args.claims, args.limits);
  emit(
    output,
    await reportPage(model, checked, [
      { path, bytes },
      { path: file, bytes: checked.bytes },
    ]),
  );
  if (output !== '-') print([...checked.claims.flatMap(describeResult), `report written: ${output}`]);
  return exitCode(checked.claims);
}
