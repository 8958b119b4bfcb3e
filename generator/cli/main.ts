// The command `fifocert`. This process parses the command line and prints, and leaves all other work to runners.
import { existsSync } from 'node:fs';
import { requireSupportedNode } from '../../shared/node-version.js';
import { jsonLine } from '../support/json-text.js';
import { describeFailure, Failed, failureOf } from './failure.js';
import { cutShort } from './runner/cut-short.js';
import { onInterrupt } from './runner/interrupt.js';
import { closeAllRunners, Runner } from './runner/runner.js';
import { asJson, show } from './show-outcome.js';
import { print, progressLine, writeFailure } from './terminal.js';
import { asksForJson, parseCommandLine } from './usage.js';
import { verify } from './verify.js';

async function main(argv: string[]): Promise<number> {
  requireSupportedNode(process.versions.node);
  // Its process starts up while the command line is read.
  const runner = new Runner();
  const args = await parseCommandLine(argv, existsSync);
  if (typeof args === 'string') {
    print(args.split('\n'));
    return 0;
  }
  const { command, operands, seconds } = args;
  if (command === 'prove' || command === 'check') return verify(args, runner, onInterrupt(false));

  const ending = await runner.run(command, args.line, {
    seconds,
    since: performance.timeOrigin,
    signal: onInterrupt(!args.searches),
    patient: command === 'analyze',
    onProgress: progressLine(operands[0]),
  });
  if ('result' in ending) return ending.result;
  if ('failure' in ending) throw new Failed(ending.failure);
  const outcome = cutShort(args, operands[0], ending);
  show(outcome, true, args.flag('json') ? undefined : outcome.certificate === '-' ? 2 : 1);
  if (args.flag('json')) print([jsonLine(asJson(outcome))]);
  return outcome.exit;
}

async function run(argv: string[]): Promise<number> {
  let exit: number;
  try {
    exit = await main(argv);
  } catch (error) {
    const failure = failureOf(error);
    print([describeFailure(failure)], 2);
    if (asksForJson(argv)) print([jsonLine({ claims: [], error: failure.message })]);
    exit = failure.exit;
  }
  closeAllRunners();
  const lost = writeFailure();
  if (lost) print([describeFailure(failureOf(lost))], 2);
  return lost && exit !== 70 ? 2 : exit;
}

// Until there is a verdict, no way out of the process may look like success.
process.exitCode = 70;
void run(process.argv.slice(2)).then((exit) => (process.exitCode = exit));
