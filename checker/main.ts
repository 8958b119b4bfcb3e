// The command `fifocert-check`.
import { forLog, InputError } from '../shared/errors.js';
import { limitsFromFlags } from '../shared/limits.js';
import { requireSupportedNode } from '../shared/node-version.js';
import { readFile, systemReason } from '../shared/read-file.js';
import { describeResult, describeUnexamined } from './describe.js';
import { check, type ClaimResult, exitCode, parseCertificate, parseProtocol } from './index.js';

/** The build puts the package's version here. */
declare const VERSION: string;

const USAGE =
  'fifocert-check PROTOCOL.json CERT [--claim NAME]... [--all] [--rules A,B] [--json] ' +
  '[--max-bytes N] [--max-depth N] [--max-work N]';

const FLAGS = {
  claim: { type: 'string', multiple: true },
  all: { type: 'boolean' },
  rules: { type: 'string', multiple: true },
  json: { type: 'boolean' },
  'max-bytes': { type: 'string' },
  'max-depth': { type: 'string' },
  'max-work': { type: 'string' },
} as const;

const BAD_INPUT = 2;
const INTERNAL_ERROR = 70;

/** Gives the exit code. */
async function main(args: string[]): Promise<number> {
  requireSupportedNode(process.versions.node);
  if (args.length === 1 && ['--help', '--version'].includes(args[0])) {
    await print([args[0] === '--help' ? `usage: ${USAGE}` : VERSION]);
    return 0;
  }

  const { parseArgs } = await import('node:util');
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  if (positionals.length !== 2) throw new InputError('usage', '', USAGE);
  const [protocolFile, file] = positionals;
  const limits = limitsFromFlags(values);
  const protocol = parseProtocol(await readFile(protocolFile, limits.bytes), protocolFile, limits);
  const certificate = parseCertificate(await readFile(file, limits.bytes), file, limits);

  const rules = values.rules?.flatMap((list) => list.split(','));
  const options = { claims: values.claim, all: values.all, rules, limits, file };
  const claims = check(protocol, certificate, options);
  await print(values.json ? [JSON.stringify({ claims })] : claims.flatMap(describeWithRules));
  await print(describeUnexamined(claims), process.stderr);
  return exitCode(claims);
}

function describeWithRules(result: ClaimResult): string[] {
  const { rules = [] } = result;
  const lines = describeResult(result);
  return rules.length > 0 ? lines.map((line) => `${line} [${rules.join(', ')}]`) : lines;
}

/** Throws if the lines cannot be written, unless the reader has merely gone, as `head` does. */
async function print(lines: string[], stream: NodeJS.WriteStream = process.stdout): Promise<void> {
  // The callback below hears of an error. Without a listener, it would also end the process.
  stream.on('error', () => undefined);
  const text = lines.map((line) => `${forLog(line)}\n`).join('');
  const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
    stream.write(text, resolve),
  );
  if (error && error.code !== 'EPIPE') {
    throw new InputError('standard output', '', `cannot be written: ${systemReason(error)}`);
  }
}

async function reportFailure(error: NodeJS.ErrnoException): Promise<void> {
  const { message, code } = error;
  const isBadInput = error instanceof InputError || code?.startsWith('ERR_PARSE_ARGS');
  process.exitCode = isBadInput ? BAD_INPUT : INTERNAL_ERROR;
  await print([`${isBadInput ? 'error' : 'internal error'}: ${message}`], process.stderr);
  if (process.argv.includes('--json'))
    await print([JSON.stringify({ claims: [], error: message })]);
}

// Until there is a verdict, no way out of the process may look like success.
process.exitCode = INTERNAL_ERROR;
main(process.argv.slice(2))
  .then((code) => {
    process.exitCode = code;
  }, reportFailure)
  // If not even the failure can be printed, its exit code still stands.
  .catch(() => undefined);
