import { describeResult } from '../../checker/index.js';
import { InputError } from '../../shared/errors.js';
import { restrictTo } from '../certificate/merge.js';
import { checkFile, isDecided } from '../certificate/read.js';
import { isStopVerdict } from '../diagnosis/stops/stops.js';
import { withoutRepeats } from '../render/repeats.js';
import { describeClaim } from '../render/verdicts.js';
import { claimNames } from '../formats/asked-claims.js';
import { loadModel } from './model-input.js';
import { checkOutput, type Output, sparing, writeOutput } from './output.js';
import { modelAndCertificate } from './plan.js';
import { explain, type Explanation, explanationText } from '../tables/explain.js';
import type { Arguments } from './arguments.js';
import type { Session } from './runner/messages.js';
import { print } from './terminal.js';

/** The most that is printed of a model's tables unless they are asked for. */
const BRIEF = { rows: 40, characters: 4000 };

/** Explains only what the checker accepts. Runs and unknown claims go in comments, and rejections to standard error. */
export async function explainCommand(args: Arguments, session: Session): Promise<number> {
  const [path, file] = modelAndCertificate(args);
  const target = args.text('output') ?? '-';
  const output: Output = { path: target, kind: 'table', inputs: [path, file], force: args.flag('force') };
  checkOutput(output);
  const model = await loadModel(path, args);
  const guarded = sparing(model, output);
  const { certificate, claims } = await checkFile(model, file, claimNames(model, args), args.limits);
  const decided = new Set(claims.filter(isDecided).map(({ name }) => name));
  // The states of a model have long names, and its author seldom wants them all on the screen.
  const brief = model.authored !== undefined && args.text('output') === undefined && !args.flag('enough');
  const options = { enough: args.flag('enough'), timeout: session.left(), mostRows: brief ? BRIEF.rows : undefined };
  const explanations = explain(model.protocol, restrictTo(certificate, decided), options);
  const tables = brief ? briefText(explanations) : explanationText(explanations);
  const others = claims.filter((claim) => claim.verdict === 'unknown' || 'trace' in claim);
  const described = others.map((result) => ({
    result,
    lines: describeClaim(model.protocol, result, model.authored),
    stops: isStopVerdict(model.protocol, result),
  }));
  const remarks = withoutRepeats(described).map((line) => `# ${line}\n`);
  const rejected = claims.filter(({ verdict }) => verdict === 'rejected');
  print(rejected.flatMap(describeResult), 2);
  const lacking = explanations.find(({ stopped }) => stopped)?.stopped;
  // Part of a table is worth seeing, but must not replace a whole one.
  if ((tables || remarks.length > 0) && (!lacking || target === '-')) writeOutput(guarded, remarks.join('') + tables);
  if (lacking) {
    const limit = lacking === 'time' ? `of ${args.seconds} s (--timeout)` : 'on memory';
    throw new InputError(file, '', `its tables take more than the limit ${limit}`);
  }
  return rejected.length > 0 ? 4 : 0;
}

/** Small tables whole, and of large ones only what they show and by which rule. */
function briefText(explanations: Explanation[]): string {
  const whole = explanationText(explanations);
  if (whole.length <= BRIEF.characters && explanations.every(({ omitted }) => omitted === 0)) return whole;
  const blocks = explanations.map(({ remarks }) => remarks.map((line) => `# ${line}\n`).join(''));
  return [...blocks, '# The entries and ranks are left out. -o FILE writes them, and -o - prints them.\n'].join('\n');
}
