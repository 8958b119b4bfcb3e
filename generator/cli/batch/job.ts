// Proving or checking one file. A job and its outcome are plain data, so that they can cross between threads.
import type { Located, Outcome } from '../../render/outcome.js';
import { exitCode } from '../../../checker/index.js';
import { selectClaims } from '../../../shared/claims.js';
import { InputError, printable } from '../../../shared/errors.js';
import type { Limits } from '../../../shared/limits.js';
import { checkFile } from '../../certificate/read.js';
import { jsonLocator, locator } from '../../formats/locate.js';
import { load, type Model } from '../../formats/model.js';
import { warningsOf } from '../../formats/warnings.js';
import { describeClaim } from '../../render/verdicts.js';
import type { ProvedClaim } from '../../prove.js';
import type { Rule } from '../../search/portfolio.js';
import type { Progress } from '../../search/search.js';
import { readFile } from '../../../shared/read-file.js';

export interface Job {
  action: 'prove' | 'check';
  file: string;
  /** Missing only for a protocol on standard input that is proved without -o. */
  certificate: string | undefined;
  /** Whether the verdicts stand even if the certificate cannot be saved, because nobody asked for it by name. */
  optional?: boolean;
  claims: string[] | undefined;
  limits: Limits;
  /** Whether to find the lines of moves and of errors. */
  locate: boolean;
  timeout?: number;
  rule?: Rule;
  hint?: string;
  update?: boolean;
  threads?: boolean;
}

/** Never throws: one bad file must not stop the others. */
export async function runJob(job: Job, onProgress?: (progress: Progress) => void): Promise<Outcome> {
  const started = Date.now();
  const { file, certificate, limits } = job;
  const outcome: Outcome = { file, certificate, claims: [], warnings: [], exit: 70, seconds: 0 };
  try {
    const model = await load(file, limits);
    selectClaims(model.protocol, job.claims);
    const lineOf = job.locate ? await locator(model) : undefined;
    outcome.warnings = warningsOf(model.protocol).map(({ message, move, claim }, index) => {
      return { message, file, line: index < 10 ? lineOf?.(move, claim) : undefined };
    });
    const results = await decide(job, model, outcome, started, onProgress);
    outcome.claims = results.map((result) => {
      const move =
        result.verdict === 'rejected'
          ? result.rejection.move
          : result.verdict === 'refuted'
            ? result.trace.at(-1)
            : undefined;
      return { result, lines: describeClaim(model.protocol, result), line: lineOf?.(move, result.name) };
    });
    outcome.exit = outcome.error ? 2 : exitCode(results);
  } catch (error) {
    outcome.exit = error instanceof InputError ? 2 : 70;
    outcome.error = { message: printable((error as Error).message), file };
    if (error instanceof InputError && job.locate) Object.assign(outcome.error, await whereIs(error, job));
  }
  outcome.seconds = (Date.now() - started) / 1000;
  return outcome;
}

async function decide(
  job: Job,
  model: Model,
  outcome: Outcome,
  started: number,
  onProgress?: (progress: Progress) => void,
): Promise<ProvedClaim[]> {
  if (job.action === 'check') return (await checkFile(model, job.certificate!, job.claims, job.limits)).claims;
  const { proveFile } = await import('./prove-file.js');
  return proveFile(job, model, outcome, started, onProgress);
}

async function whereIs({ file, place }: InputError, job: Job): Promise<Partial<Located>> {
  if (file !== job.file || file === '-' || place === '') return {};
  if (!place.startsWith('/')) return { line: parseInt(place) };
  const path = place.split('/').map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const lineOf = await readFile(file, job.limits.bytes)
    .then(jsonLocator)
    .catch(() => undefined);
  return { line: lineOf?.(path.slice(1)) };
}
