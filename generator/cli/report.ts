import { describeResult, exitCode } from '../../checker/index.js';
import { readFile } from '../../shared/read-file.js';
import { checkFile } from '../certificate/read.js';
import { parse } from '../formats/model.js';
import { warningsOf } from '../formats/warnings.js';
import { isModelFile } from './batch/model-files.js';
import { expansionPath, stemOf } from './batch/pairing.js';
import { requireFresh } from './freshness.js';
import { claimNames } from '../formats/asked-claims.js';
import { loadModel } from './model-input.js';
import { withVacuity } from './model-notes.js';
import { checkOutput, type Output, sparing, writeOutput } from './output.js';
import { modelAndCertificate } from './plan.js';
import { reportPage } from '../render/report/page.js';
import { inReadingOrder } from '../render/stops/order.js';
import { ownNotExamined } from '../render/unexamined.js';
import { consequenceNote } from '../render/verdicts.js';
import type { Arguments } from './arguments.js';
import type { Session } from './runner/messages.js';
import { print, warningLines } from './terminal.js';
import { unexaminedNote, withRules } from './verdict-lines.js';

/** Writes the page whatever the verdicts are, and exits as `check` would. */
export async function reportCommand(args: Arguments, session: Session): Promise<number> {
  const [path, file] = modelAndCertificate(args);
  const target = args.text('output') ?? (path === '-' ? '-' : `${stemOf(path, args.protocol)}.html`);
  const output: Output = { path: target, kind: 'other', inputs: [path, file], force: args.flag('force') };
  checkOutput(output);
  // The page names the files that an auditor gets, so for a TypeScript model it names the expansion.
  const expanded = isModelFile(path) ? await loadModel(path, args) : undefined;
  const audited = expanded ? expansionPath(path, file) : path;
  const bytes = await readFile(audited, args.limits.bytes);
  const model = expanded ?? parse(bytes, path, args.limits, { protocol: args.protocol });
  const guarded = sparing(model, { ...output, inputs: [path, file, audited] });
  const uncompared = requireFresh(model).map((message) => ({ message }));
  print(warningLines(model.file, [...uncompared, ...warningsOf(model)]), 2);
  const checked = await checkFile(model, file, claimNames(model, args), args.limits);
  const page = await reportPage(
    model,
    checked,
    [
      { path: audited, bytes, protocol: args.protocol },
      { path: file, bytes: checked.bytes },
    ],
    session.left(),
  );
  writeOutput(guarded, page);
  const verdicts = inReadingOrder(model.protocol, checked.claims).flatMap((claim) =>
    withVacuity(
      model,
      claim,
      withRules(claim, [...describeResult(claim), ...consequenceNote(model.protocol, claim, model.authored)]),
    ),
  );
  if (target !== '-') print([...verdicts, `report written: ${target}`]);
  print(unexaminedNote(checked.claims, ownNotExamined(model.protocol, checked.claims)), 2);
  return exitCode(checked.claims);
}
