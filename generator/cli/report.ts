import { describeResult, exitCode } from '../../checker/index.js';
import { readFile } from '../../shared/read-file.js';
import { checkFile } from '../certificate/read.js';
import { parse } from '../formats/model.js';
import { checkOutput, type Output, writeOutput } from './output.js';
import { modelAndCertificate } from './plan.js';
import { reportPage } from '../render/report/page.js';
import type { Arguments } from './arguments.js';
import type { Session } from './runner/messages.js';
import { print } from './terminal.js';

/** Writes the page whatever the verdicts are, and exits as `check` would. */
export async function reportCommand(args: Arguments, session: Session): Promise<number> {
  const [path, file] = modelAndCertificate(args.operands);
  const target = args.text('output') ?? (path === '-' ? '-' : `${path.replace(/\.json$/, '')}.html`);
  const output: Output = { path: target, kind: 'other', inputs: [path, file], force: args.flag('force') };
  checkOutput(output);
  const bytes = await readFile(path, args.limits.bytes);
  const model = parse(bytes, path, args.limits);
  const checked = await checkFile(model, file, args.claims, args.limits);
  const page = await reportPage(
    model,
    checked,
    [
      { path, bytes },
      { path: file, bytes: checked.bytes },
    ],
    session.left(),
  );
  writeOutput(output, page);
  if (target !== '-') print([...checked.claims.flatMap(describeResult), `report written: ${target}`]);
  return exitCode(checked.claims);
}
