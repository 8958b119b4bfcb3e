import { convert as convertModel, DEFAULT_BOUND, type ExportFormat } from '../formats/convert.js';
import { load } from '../formats/model.js';
import { warningsOf } from '../formats/warnings.js';
import { formatOfPath } from '../formats/writers.js';
import { checkOutput } from './write-file.js';
import type { Arguments } from './arguments.js';
import { emit, print, warningLines } from './terminal.js';

export async function convert(args: Arguments): Promise<number> {
  const output = args.text('output') ?? '-';
  checkOutput(output, args.operands, true);
  const format = (args.text('to') as ExportFormat | undefined) ?? formatOfPath(output);
  const model = await load(args.operands[0], args.limits);
  print(warningLines(model.file, warningsOf(model.protocol)), 2);
  const text = convertModel(model, format, {
    claims: args.claims,
    bound: args.positive('bound', DEFAULT_BOUND),
    timeout: args.positive('timeout', 60, false),
    onWarning: (message) => print(warningLines(model.file, [{ message }]), 2),
  });
  emit(output, text);
  return 0;
}
