import { selectClaims } from '../../../shared/claims.js';
import { BUILT_IN_CLAIMS } from '../../../shared/documents.js';
import { InputError } from '../../../shared/errors.js';
import { merge, restrictTo } from '../../certificate/merge.js';
import { type Checked, checkIfReadable, isDecided } from '../../certificate/read.js';
import type { Model } from '../../formats/model.js';
import { checkOutput, writeFile } from '../write-file.js';
import { prove, type ProvedClaim, type ProveResult, seal } from '../../prove.js';
import type { Progress } from '../../search/search.js';
import { isFile } from './files.js';
import type { Job } from './job.js';
import type { Outcome } from '../../render/outcome.js';

/** Proves one file and saves its certificate, without ever losing an answer that the old certificate still gives. */
export async function proveFile(
  job: Job,
  model: Model,
  outcome: Outcome,
  started: number,
  onProgress?: (progress: Progress) => void,
): Promise<ProvedClaim[]> {
  const { certificate: path, limits, rule, threads, timeout = 60 } = job;
  if (path !== undefined) checkOutput(path, [job.file, ...(job.hint ? [job.hint] : [])]);
  const asked = selectClaims(model.protocol, job.claims).map(({ name }) => name);
  const hint =
    job.hint === undefined
      ? undefined
      : await (await import('../../tables/parse.js')).loadTable(job.hint, model, limits);
  const exists = path !== undefined && isFile(path);
  const oldCertificate = async (claims: string[]): Promise<Checked | undefined> =>
    exists ? checkIfReadable(model, path, claims, limits) : undefined;
  const decidedBy = (checked?: { claims: ProvedClaim[] }): Set<string> =>
    new Set(checked?.claims.filter(isDecided).map(({ name }) => name));
  const search = (claims: string[]): Promise<ProveResult> =>
    prove(model, { claims, rule, hint, threads, limits, onProgress, timeout: timeout - (Date.now() - started) / 1000 });

  let old = job.update
    ? await oldCertificate([...asked, ...BUILT_IN_CLAIMS, ...model.protocol.claims.map(({ name }) => name)])
    : undefined;
  const reused = old?.claims.filter((claim) => isDecided(claim) && asked.includes(claim.name)) ?? [];
  const wanted = asked.filter((name) => !reused.some((claim) => claim.name === name));
  outcome.saved = 'kept';
  if (wanted.length === 0) return reused;

  const fresh = await search(wanted);
  const results = new Map<string, ProvedClaim>([...reused, ...fresh.claims].map((claim) => [claim.name, claim]));
  const verdicts = asked.map((name) => results.get(name)!);
  const decided = decidedBy(fresh);
  if (decided.size < wanted.length) old ??= await oldCertificate(wanted);
  const stillGood = decidedBy(old);
  for (const claim of fresh.claims) {
    if (claim.note && stillGood.has(claim.name))
      claim.note += '; the existing certificate decides it, and keeps doing so';
  }
  const addsNothing = [...decided].every((name) => stillGood.has(name));
  if (exists && addsNothing) return verdicts;

  const carried = new Set([...stillGood].filter((name) => !decided.has(name)));
  let [target, { text }] = [path, fresh];
  if (old && carried.size > 0) {
    const merged = merge(restrictTo(old.certificate, carried), fresh.certificate);
    if (merged) text = seal(model, merged, [...carried, ...decided], limits).text;
    else {
      // The protocol's channels were reordered, so the two cannot share a file. Search for everything again.
      const again = await search([...carried, ...decided]);
      if (again.claims.every(isDecided)) text = again.text;
      else target = outcome.certificate = `${path}.new`;
    }
  }
  save(job, target, text, outcome);
  return verdicts;
}

function save({ optional, file }: Job, path: string | undefined, text: string, outcome: Outcome): void {
  outcome.saved = 'not written';
  try {
    if (path === '-') outcome.output = text;
    else if (path !== undefined) writeFile(path, text);
    if (path !== undefined) outcome.saved = 'written';
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (optional) outcome.warnings.unshift({ message: `${error.message}; name another file with -o`, file });
    else outcome.error = { message: error.message, file };
  }
}
