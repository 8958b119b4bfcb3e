// Makes something happen to the process that does a command's work, at a chosen point.
import { MAIN, type workspace } from './cli.ts';

/** Runs a command with a script that the working process, and no other, runs first. */
export function withMishap(w: ReturnType<typeof workspace>, script: string, line: string, nodeFlags: string[] = []) {
  w.write('.mishap.cjs', `if (process.send && require('node:worker_threads').isMainThread) { ${script} }`);
  return w.spawn(process.execPath, [...nodeFlags, '--require', w.path('.mishap.cjs'), MAIN, ...line.split(' ')]);
}

export const KILL = "process.kill(process.pid, 'SIGKILL');";

/** A script that runs `action` after the first report for which `condition` holds. */
export const afterReport = (condition: string, action: string) => `
  const send = process.send.bind(process);
  process.send = (report, sent) => send(report, () => { if (${condition}) { ${action} } sent(); });`;

/** The same, in the first round of search that follows a verdict's being left with the command. */
export const afterVerdict = (action: string) =>
  afterReport(
    `(globalThis.kept ||= report.standing?.outcome.claims.some(({ result }) => result.verdict === 'proved'))
      && report.type === 'progress'`,
    action,
  );
