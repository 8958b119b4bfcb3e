import { selectClaims } from '../../../shared/claims.js';
import { InputError } from '../../../shared/errors.js';
import { followsRule } from '../../certificate/merge.js';
import { isDecided, undecided } from '../../certificate/read.js';
import type { Model } from '../../formats/model.js';
import { prove, type ProvedClaim, type ProveResult, requireHintFits } from '../../prove.js';
import type { Outcome } from '../../render/outcome.js';
import { loadTable } from '../../tables/parse.js';
import { claimNames } from '../../formats/asked-claims.js';
import { besidePath, keepOldAnswers, readOldAnswers } from '../old-answers.js';
import { checkOutput, type Output, writeOutput } from '../output.js';
import type { Session } from '../runner/messages.js';
import { isFile } from './files.js';
import type { Job } from './job.js';

/** Proves one file and saves its certificate. `leave` takes the verdicts that stand if the work is ended from outside. */
export async function proveFile(
  job: Job,
  model: Model,
  outcome: Outcome,
  session: Session,
  leave: (verdicts: ProvedClaim[]) => Promise<void>,
): Promise<ProvedClaim[]> {
  const { certificate: path, limits, rule = 'auto', threads } = job;
  const { signal, onProgress } = session;
  const selected = selectClaims(model.protocol, claimNames(model, job));
  const asked = selected.map(({ name }) => name);
  const results = new Map<string, ProvedClaim>();
  const verdicts = (): ProvedClaim[] => selected.map(({ name, kind }) => results.get(name) ?? undecided(name, kind));
  await leave(verdicts());
  if (path !== undefined) checkOutput(outputOf(job, path));
  // A hint that takes too long to read is ended by the runner, which leaves the claims unknown.
  const hint = job.hint === undefined ? undefined : await loadTable(job.hint, model, limits, Infinity);
  requireHintFits(model, rule, hint);

  const old = await readOldAnswers(model, path, limits);
  const machines = model.protocol.machines.size;
  const goodEnough = (name: string): boolean =>
    old.decided.has(name) && followsRule(old.certificate!, name, rule, machines);
  for (const name of job.update ? asked.filter(goodEnough) : []) results.set(name, old.decided.get(name)!);
  const wanted = asked.filter((name) => !results.has(name));
  const kept = (): ProvedClaim[] => {
    outcome.saved = 'kept';
    return verdicts();
  };
  if (wanted.length === 0) return kept();
  if (results.size > 0) await leave(verdicts());

  const search = (claims: string[]): Promise<ProveResult> => {
    const timeout = Math.max(0, session.left() - old.seconds);
    return prove(model, { claims, rule, hint, threads, limits, signal, onProgress, timeout });
  };
  const fresh = await search(wanted);
  for (const claim of fresh.claims) {
    results.set(claim.name, claim);
    if (claim.note && old.decided.has(claim.name))
      claim.note += '; the existing certificate decides it, and keeps doing so';
  }
  const decided = fresh.claims.filter(isDecided).map(({ name }) => name);
  const addsNothing = decided.length < wanted.length && decided.every(goodEnough);
  if (path !== undefined && isFile(path) && addsNothing) return kept();

  if (old.decided.size > 0) await leave(verdicts());
  const { text, apart } = await keepOldAnswers(model, old, fresh, limits, search);
  if (apart) outcome.certificate = besidePath(path!);
  save(job, text, outcome);
  return verdicts();
}

function outputOf({ file, hint, force }: Job, path: string): Output {
  return { path, kind: 'certificate', inputs: hint === undefined ? [file] : [file, hint], force };
}

function save(job: Job, text: string, outcome: Outcome): void {
  const { optional, file } = job;
  outcome.saved = 'not written';
  if (outcome.certificate === undefined) return;
  try {
    writeOutput(outputOf(job, outcome.certificate), text);
    outcome.saved = 'written';
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (optional) outcome.warnings.unshift({ message: `${error.message}; name another file with -o`, file });
    else outcome.error = { message: error.message, file };
  }
}
