// Proving or checking one file.
import { emptyOutcome, type Outcome } from '../../render/outcome.js';
import { exitCode } from '../../../checker/index.js';
import { InputError, printable } from '../../../shared/errors.js';
import { checkFile } from '../../certificate/read.js';
import { locator, moveAtFault } from '../../formats/locate.js';
import { warningsOf } from '../../formats/warnings.js';
import { placeOfVerdict } from '../../render/authored/place.js';
import { isStopVerdict } from '../../diagnosis/stops/stops.js';
import { ownNotExamined } from '../../render/unexamined.js';
import { describeClaim } from '../../render/verdicts.js';
import type { ProvedClaim } from '../../prove.js';
import { type Expanded, prepareExpansion, requireCurrentExpansion } from '../expansion.js';
import { requireFresh, StaleExpansion } from '../freshness.js';
import { askedClaims } from '../../formats/asked-claims.js';
import { loadData, refuseProtocolOfModel } from '../model-input.js';
import { finishingNote, sourceHint, withVacuity } from '../model-notes.js';
import type { Session } from '../runner/messages.js';
import { filesLoadedBy } from '../source-files.js';
import { withRules } from '../verdict-lines.js';
import type { Job } from './job.js';
import { proveFile, type Subject } from './prove-file.js';

/** Bad input is an outcome. Any other error is thrown to the command, which knows what the job had saved by then. */
export async function runJob(job: Job, session: Session): Promise<Outcome> {
  const { file, certificate, limits } = job;
  const outcome = emptyOutcome(file, certificate);
  try {
    const subject = job.runs ? await runModel(job, outcome, session) : { model: await loadData(file, job) };
    const { model } = subject;
    outcome.sources = filesLoadedBy(model);
    const { authored } = model;
    const lineOf = job.locate && !authored ? await locator(model) : undefined;
    outcome.warnings.push(...requireFresh(model).map((message) => ({ message, file })));
    for (const [index, { message, line, move, claim }] of warningsOf(model).entries())
      outcome.warnings.push({ message, file, line: line ?? (index < 10 ? lineOf?.(move, claim) : undefined) });
    // The warnings come first, since one may say why a claim is not known.
    const asked = askedClaims(model, job);
    const describe = (result: ProvedClaim): Outcome['claims'][number] => {
      const lines = withVacuity(model, result, withRules(result, describeClaim(model.protocol, result, authored)));
      const stops = isStopVerdict(model.protocol, result);
      if (authored) return { result, lines, stops, ...placeOfVerdict(model.protocol, authored, result) };
      const line = lineOf?.(moveAtFault(model.protocol, result), result.name);
      return { result, lines, stops, line, hint: sourceHint(model, result) };
    };
    const outcomeOf = (results: ProvedClaim[]): Outcome => {
      const { expansion } = outcome;
      return {
        ...outcome,
        claims: results.map(describe),
        ownNotExamined: ownNotExamined(model.protocol, results),
        expansion: expansion && { ...expansion, notes: [...expansion.notes, ...finishingNote(model, results)] },
        exit: exitCode(results),
      };
    };
    if (job.action === 'prove') return await proveFile(job, subject, asked, session, outcomeOf);
    const names = asked.map(({ name }) => name);
    return outcomeOf((await checkFile(model, certificate!, names, limits, job.rules)).claims);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const line = error.file === file ? error.line : undefined;
    outcome.error = {
      message: printable(error.message),
      file: error instanceof StaleExpansion ? error.file : file,
      line,
    };
    outcome.exit = 2;
  }
  return outcome;
}

async function runModel(job: Job, outcome: Outcome, session: Session): Promise<Subject> {
  const { action, file, certificate, settings, limits, runs, force } = job;
  refuseProtocolOfModel(file, job);
  const request = { file, certificate, settings, limits, timeout: session.left() };
  const record = ({ model, path }: Expanded, state: string): void => {
    const { parameters, notes } = model.authored!;
    outcome.expansion = { path, state, parameters, notes };
  };
  if (action === 'check') {
    const current = await requireCurrentExpansion(request);
    record(current, current.state);
    outcome.warnings.push(...current.warnings.map((message) => ({ message, file })));
    return { model: current.model };
  }
  const expansion = await prepareExpansion(
    { ...request, settings: runs === 'named' ? (settings ?? {}) : undefined },
    force,
  );
  record(expansion, expansion.state === 'kept' ? 'kept' : 'not written');
  return { model: expansion.model, expansion };
}
