import { convert, DEFAULT_BOUND, type ExportFormat } from '../formats/convert.js';
import { warningsOf } from '../formats/warnings.js';
import { formatOfPath } from '../formats/writers.js';
import type { Arguments } from './arguments.js';
import { namedClaims } from '../formats/asked-claims.js';
import { loadModel } from './model-input.js';
import { checkOutput, type Output, sparing, writeOutput } from './output.js';
import { print, warningLines } from './terminal.js';

/** The formats that are read as well as written. */
const PROTOCOLS: ExportFormat[] = ['json', 'scm'];

export async function convertCommand(args: Arguments): Promise<number> {
  const path = args.text('output') ?? '-';
  const format = (args.text('to') as ExportFormat | undefined) ?? formatOfPath(path);
  const kind = PROTOCOLS.includes(format) ? 'protocol' : 'other';
  const output: Output = { path, kind, inputs: args.operands, force: args.flag('force') };
  checkOutput(output);
  const model = await loadModel(args.operands[0], args);
  const guarded = sparing(model, output);
  print(warningLines(model.file, warningsOf(model)), 2);
  if (format !== 'promela' && args.text('bound') !== undefined)
    print([`warning: --bound is for promela, and bounds no channel in ${format}`], 2);
  const text = convert(model, format, {
    claims: namedClaims(model, args),
    all: args.all,
    bound: args.positive('bound', DEFAULT_BOUND),
    // A refusal names this limit, so it is the user's. The runner ends the work when the time that is left is up.
    timeout: args.seconds,
    onWarning: (message) => print(warningLines(model.file, [{ message }]), 2),
  });
  writeOutput(guarded, text);
  return 0;
}
