// The commands `prove` and `check`.
import { annotations, junit, summarise } from '../render/ci.js';
import { emptyOutcome, type Outcome } from '../render/outcome.js';
import { jsonLine } from '../support/json-text.js';
import { DEFAULT_TIMEOUT } from '../support/options.js';
import type { Arguments } from './arguments.js';
import { Failed } from './failure.js';
import { runJobs } from './batch/pool.js';
import { repositoryPath } from './repository-path.js';
import { cutShort } from './runner/cut-short.js';
import type { Ending, Runner } from './runner/runner.js';
import { asJson, show } from './show-outcome.js';
import { refusedWarning, strictly } from './strict.js';
import { print, printCommands } from './terminal.js';
import { unexaminedNotes } from './verdict-lines.js';

const SEVERITY = [70, 2, 4, 1, 3];

export async function verify(args: Arguments, runner: Runner, signal: AbortSignal): Promise<number> {
  const resultOf = <T>(file: string, ending: Ending<T>): T => {
    if ('result' in ending) return ending.result;
    if ('failure' in ending) throw new Failed(ending.failure);
    const { error, exit } = cutShort(args, file, ending);
    throw new Failed({ message: error!.message, exit });
  };
  // `--timeout` is for one protocol, and may be too short to look through a folder of them.
  const seconds = Math.max(args.seconds, DEFAULT_TIMEOUT);
  const plan = resultOf(args.operands[0], await runner.run('plan', args.line, { seconds, signal }));
  const { problems, warnings, single, report, messages } = plan;
  const [json, strict] = [args.flag('json'), args.flag('strict')];

  const outcomes: Outcome[] = [];
  const annotate = (outcome: Outcome): void => {
    if (args.flag('github')) printCommands(annotations(outcome, repositoryPath), messages);
  };
  const finish = (outcome: Outcome): void => {
    outcomes.push(outcome);
    show(outcome, single, json ? undefined : messages);
    annotate(outcome);
  };
  for (const error of problems) finish({ ...emptyOutcome(error.file), error, exit: 2 });
  // These leave out what --strict adds, so that a warning never hides the exit code of a verdict.
  const exits = new Set(outcomes.map(({ exit }) => exit));
  for (const warning of warnings) {
    if (strict) {
      finish(refusedWarning(warning));
    } else {
      print([`warning: ${warning.message}`], 2);
      annotate({ ...emptyOutcome(warning.file), warnings: [warning] });
    }
  }
  for (const pending of runJobs(args, plan, runner, signal)) {
    const outcome = await pending;
    exits.add(outcome.exit);
    finish(strict ? strictly(outcome) : outcome);
  }

  if (!single) print(unexaminedNotes(outcomes), 2);
  const summary = summarise(outcomes);
  if (report) {
    const inputs = [...report.inputs, ...outcomes.flatMap(({ sources = [] }) => sources)];
    const content = { output: { ...report, inputs }, text: junit(outcomes) };
    resultOf(report.path, await runner.run('save', [[content]], { seconds }));
  }
  if (json && single) print([jsonLine(asJson(outcomes[0]))]);
  else if (json) {
    const claims = outcomes.flatMap(({ file, protocol, claims }) =>
      claims.map(({ result }) => ({ file, protocol, ...result })),
    );
    print([
      jsonLine({ claims, files: outcomes.map((outcome) => ({ ...asJson(outcome), claims: undefined })), summary }),
    ]);
  } else if (!single) {
    const counts = Object.entries(summary).map(
      ([name, count]) => `${count} ${count === 1 ? name.replace(/s$/, '') : name}`,
    );
    print([`summary: ${counts[0]}; claims: ${counts.slice(1, 5).join(', ')}; ${counts[5]}`], messages);
  }
  return SEVERITY.find((code) => exits.has(code)) ?? (summary.errors > 0 ? 2 : 0);
}
