import { convert as convertModel, type ExportFormat } from '../formats/convert.js';
import { load } from '../formats/model.js';
import { warningsOf } from '../formats/warnings.js';
import { checkOutput } from './write-file.js';
import type { Arguments } from './arguments.js';
import { emit, print, warningLines } from './terminal.js';

const BY_EXTENSION = new Map<string, ExportFormat>([
  ['dot', 'dot'],
  ['gv', 'dot'],
  ['mmd', 'mermaid'],
  ['mermaid', 'mermaid'],
  ['scm', 'scm'],
  ['pml', 'promela'],
  ['promela', 'promela'],
]);

export async function convert(args: Arguments): Promise<number> {
  const output = args.text('output') ?? '-';
  checkOutput(output, args.operands, true);
  const format =
    (args.text('to') as ExportFormat | undefined) ??
    BY_EXTENSION.get(output.split('.').at(-1)!.toLowerCase()) ??
    'json';
  const model = await load(args.operands[0], args.limits);
  print(warningLines(model.file, warningsOf(model.protocol)), 2);
  emit(output, convertModel(model, format, { claims: args.claims, bound: args.positive('bound', 4) }));
  return 0;
}
