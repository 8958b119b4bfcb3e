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
  'PROTOCOL.json CERT [--claim NAME]... [--all] [--rules A,B] [--json] [--max-bytes N] [--max-depth N] [--max-work N]';
const [TEXT, FLAG] = [{ type: 'string' }, { type: 'boolean' }] as const;
const LIST = { ...TEXT, multiple: true } as const;
const LIMITS = { 'max-bytes': TEXT, 'max-depth': TEXT, 'max-work': TEXT };

/** Fails if the lines cannot be written. A reader that has gone, such as `head`, does not change the verdict. */
async function print(lines: string[], stream: NodeJS.WriteStream = process.stdout): Promise<void> {
  stream.on('error', () => undefined);
  const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
    stream.write(lines.map((line) => `${forLog(line)}\n`).join(''), resolve),
  );
  if (error && error.code !== 'EPIPE')
    throw new InputError('standard output', '', `cannot be written: ${systemReason(error)}`);
}

const withRules = (result: ClaimResult): string[] =>
  describeResult(result).map((line) => (result.rules?.length ? `${line} [${result.rules.join(', ')}]` : line));

async function main(args: string[]): Promise<number> {
  requireSupportedNode(process.versions.node);
  if (args.length === 1 && args[0] === '--help') return print([`usage: fifocert-check ${USAGE}`]).then(() => 0);
  if (args.length === 1 && args[0] === '--version') return print([VERSION]).then(() => 0);

  const options = { claim: LIST, all: FLAG, rules: LIST, json: FLAG, ...LIMITS };
  const { values, positionals } = (await import('node:util')).parseArgs({ args, options, allowPositionals: true });
  if (positionals.length !== 2) throw new InputError('usage', '', `fifocert-check ${USAGE}`);
  const [model, file] = positionals;
  const limits = limitsFromFlags(values);
  const protocol = parseProtocol(await readFile(model, limits.bytes), model, limits);
  const certificate = parseCertificate(await readFile(file, limits.bytes), file, limits);
  const rules = values.rules?.flatMap((list) => list.split(','));
  const claims = check(protocol, certificate, { claims: values.claim, all: values.all, rules, limits, file });
  await print(values.json ? [JSON.stringify({ claims })] : claims.flatMap(withRules));
  await print(describeUnexamined(claims), process.stderr);
  return exitCode(claims);
}

async function complain(error: NodeJS.ErrnoException): Promise<void> {
  const { message, code } = error;
  process.exitCode = error instanceof InputError || code?.startsWith('ERR_PARSE_ARGS') ? 2 : 70;
  await print([`${process.exitCode === 2 ? 'error' : 'internal error'}: ${message}`], process.stderr);
  if (process.argv.includes('--json')) await print([JSON.stringify({ claims: [], error: message })]);
}

// Until there is a verdict, no way out of the process may look like success.
process.exitCode = 70;
main(process.argv.slice(2))
  .then((code) => (process.exitCode = code), complain)
  .catch(() => undefined);
