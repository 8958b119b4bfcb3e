// Everything that reads a file is a task, so that it runs under a budget.
import { analyzeCommand } from '../analyze.js';
import { Arguments, type CommandLine } from '../arguments.js';
import { runJob } from '../batch/run-job.js';
import { save } from '../certificate-file.js';
import { certifyCommand } from '../certify.js';
import { convertCommand } from '../convert.js';
import { explainCommand } from '../explain.js';
import { plan } from '../plan.js';
import { reportCommand } from '../report.js';
import type { Session } from './messages.js';

function withArguments<T>(command: (args: Arguments, session: Session) => T) {
  return (line: CommandLine, session: Session): T => command(new Arguments(line), session);
}

export const TASKS = {
  analyze: withArguments(analyzeCommand),
  certify: withArguments(certifyCommand),
  convert: withArguments(convertCommand),
  explain: withArguments(explainCommand),
  report: withArguments(reportCommand),
  plan: withArguments(plan),
  job: runJob,
  save,
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
