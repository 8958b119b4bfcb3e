import { analyze } from '../analysis/analyze.js';
import { describeAnalysis } from '../render/analysis.js';
import { InputError } from '../../shared/errors.js';
import { certificatePath } from './batch/files.js';
import { load } from '../formats/model.js';
import { jsonLine } from '../support/json-text.js';
import { protocolText } from '../formats/json-writer.js';
import { checkOutput, writeFile } from './write-file.js';
import type { Arguments } from './arguments.js';
import { print, progressLine } from './terminal.js';

export async function analyzeCommand(args: Arguments): Promise<number> {
  const { operands, limits } = args;
  const save = args.text('save');
  if (save === '-') throw new InputError('--save', '', 'needs the name of a file');
  if (save) checkOutput(save, operands, true);
  if (save) checkOutput(certificatePath(save), [...operands, certificatePath(operands[0])]);
  const model = await load(operands[0], limits);
  const timeout = args.positive('timeout', 60, false);
  const analysis = await analyze(model, { timeout, limits, onProgress: progressLine(model.file) });
  print(
    args.flag('json') ? [jsonLine({ ...analysis, evidence: undefined })] : describeAnalysis(model.protocol, analysis),
  );
  if (save) {
    writeFile(save, protocolText(analysis.evidence.protocol));
    writeFile(certificatePath(save), analysis.evidence.text);
    if (!args.flag('json')) print([`claims written: ${save}`, `certificate written: ${certificatePath(save)}`]);
  }
  return analysis.decided ? 0 : 3;
}
