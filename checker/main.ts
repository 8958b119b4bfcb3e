// The command `fifocert-check`.
import { InputError, printable } from '../shared/errors.js';
import { limitsFromFlags } from '../shared/limits.js';
import { readFile } from '../shared/read-file.js';
import { check, describeResult, exitCode, parseCertificate, parseProtocol } from './index.js';

const USAGE = 'PROTOCOL.json CERT [--claim NAME]... [--json] [--max-bytes N] [--max-depth N] [--max-work N]';
const TEXT = { type: 'string' } as const;
const LIMITS = { 'max-bytes': TEXT, 'max-depth': TEXT, 'max-work': TEXT };

async function main(): Promise<void> {
  if (process.argv.length === 3 && process.argv[2] === '--help') return console.log(`usage: fifocert-check ${USAGE}`);
  const options = { claim: { ...TEXT, multiple: true }, json: { type: 'boolean' }, ...LIMITS } as const;
  const { values, positionals } = process.getBuiltinModule('node:util').parseArgs({ options, allowPositionals: true });
  if (positionals.length !== 2) throw new InputError('usage', '', `fifocert-check ${USAGE}`);
  const [model, file] = positionals;
  const limits = limitsFromFlags(values);
  // Until there is a verdict, no way out of the process may look like success.
  process.exitCode = 70;
  const protocol = parseProtocol(await readFile(model, limits.bytes), model, limits);
  const certificate = parseCertificate(await readFile(file, limits.bytes), file, limits);
  const claims = check(protocol, certificate, { claims: values.claim, limits, file });
  console.log(values.json ? printable(JSON.stringify({ claims })) : claims.flatMap(describeResult).join('\n'));
  process.exitCode = exitCode(claims);
}

main().catch((error: Error & { code?: string }) => {
  const refused = error instanceof InputError || error.code?.startsWith('ERR_PARSE_ARGS');
  console.error(printable(`${refused ? 'error' : 'internal error'}: ${error.message}`));
  if (process.argv.includes('--json')) console.log(printable(JSON.stringify({ claims: [], error: error.message })));
  process.exitCode = refused ? 2 : 70;
});
