// The command `fifocert`. Each subcommand is loaded only when it is used.
import { InputError } from '../../shared/errors.js';
import { jsonLine } from '../support/json-text.js';
import { parseQuickly } from './arguments.js';
import { print } from './terminal.js';

async function main(argv: string[]): Promise<number> {
  const args = parseQuickly(argv) ?? (await (await import('./usage.js')).parseFully(argv));
  if (typeof args === 'string') {
    print(args.split('\n'));
    return 0;
  }
  switch (args.command) {
    case 'prove':
    case 'check':
      return (await import('./verify.js')).verify(args);
    case 'convert':
      return (await import('./convert.js')).convert(args);
    case 'certify':
      return (await import('./certify.js')).certifyCommand(args);
    case 'explain':
      return (await import('./explain.js')).explainCommand(args);
    case 'analyze':
      return (await import('./analyze.js')).analyzeCommand(args);
    case 'report':
      return (await import('./report.js')).reportCommand(args);
  }
}

export async function run(argv: string[]): Promise<void> {
  // Until there is a verdict, no way out of the process may look like success.
  process.exitCode = 70;
  try {
    process.exitCode = await main(argv);
  } catch (error) {
    const { message } = error as Error;
    const refused = error instanceof InputError;
    print([`${refused ? 'error' : 'internal error'}: ${message}`], 2);
    if (argv.includes('--json')) print([jsonLine({ claims: [], error: message })]);
    process.exitCode = refused ? 2 : 70;
  }
}
