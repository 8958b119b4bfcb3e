import { analyze } from '../analysis/analyze.js';
import { describeAnalysis } from '../render/analysis.js';
import { describeModelAnalysis } from '../render/authored/analysis.js';
import { InputError } from '../../shared/errors.js';
import { isFile } from './batch/files.js';
import { certificatePath } from './batch/pairing.js';
import { loadModel } from './model-input.js';
import { jsonLine } from '../support/json-text.js';
import { protocolText } from '../formats/json-writer.js';
import { checkOutput, type Output, sparing, writeTogether } from './output.js';
import type { Session } from './runner/messages.js';
import { emptyOutcome } from '../render/outcome.js';
import type { Arguments } from './arguments.js';
import { print, warningLines } from './terminal.js';

export async function analyzeCommand(args: Arguments, session: Session): Promise<number> {
  const { operands, limits } = args;
  const { signal, onProgress } = session;
  const outputs = outputsOf(args);
  const model = await loadModel(operands[0], args);
  const save = outputs && {
    protocol: sparing(model, outputs.protocol),
    certificate: sparing(model, outputs.certificate),
  };
  if (save) checkOutput(save.protocol, protocolText(model.document));
  await session.leave({ outcome: emptyOutcome(model.file) });
  const onWarning = (message: string): void => print(warningLines(model.file, [{ message }]), 2);
  const analysis = await analyze(model, { timeout: session.left(), limits, signal, onProgress, onWarning });
  if (args.flag('json')) print([jsonLine({ ...analysis, evidence: undefined })]);
  else if (model.authored) print(describeModelAnalysis(model.protocol, analysis, model.authored));
  else print(describeAnalysis(model.protocol, analysis));
  if (save) {
    writeTogether([
      { output: save.protocol, text: protocolText(analysis.evidence.protocol) },
      { output: save.certificate, text: analysis.evidence.text },
    ]);
    if (!args.flag('json'))
      print([`claims written: ${save.protocol.path}`, `certificate written: ${save.certificate.path}`]);
  }
  return analysis.decided ? 0 : 3;
}

function outputsOf(args: Arguments): { protocol: Output; certificate: Output } | undefined {
  const path = args.text('save');
  if (path === undefined) return undefined;
  if (path === '-') throw new InputError('--save', '', 'needs the name of a file');
  const [file] = args.operands;
  const common = { inputs: [file, certificatePath(file, args.protocol)], force: args.flag('force') };
  const protocol: Output = { ...common, path, kind: 'protocol' };
  // `name` and `name.json` pair with the same certificate.
  const onlyNew = isFile(`${path}.json`) ? `is the certificate of ${path}.json` : undefined;
  const certificate: Output = { ...common, path: certificatePath(path), kind: 'certificate', onlyNew };
  checkOutput(protocol);
  checkOutput(certificate);
  return { protocol, certificate };
}
