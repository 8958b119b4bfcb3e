import { check, type ClaimResult, InputError, parseCertificate } from '../checker/index.js';
import type { CertificateDocument } from '../shared/documents.js';
import { DEFAULT_LIMITS, type Limits } from '../shared/limits.js';
import { assemble } from './certificate/assemble.js';
import { restrictTo } from './certificate/merge.js';
import { type Model, type ModelLike, toModel } from './formats/model.js';
import { certificateText } from './certificate/text.js';
import type { Rule } from './search/portfolio.js';
import { type Progress, search, type SearchOptions, type SearchResult } from './search/search.js';
import { validateCall } from './support/options.js';

/** What bounds a long computation, and how to watch it. */
export interface RunOptions {
  /** Seconds for the whole call. Default 60. */
  timeout?: number;
  /** Ends the search early. What was decided by then is still checked and returned. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** A bound on counted work (about 10^8 a second), which gives the same result on every machine. */
  budget?: number;
  /** Whether a hard protocol may use a second thread. The result is the same either way. Default true. */
  threads?: boolean;
  limits?: Limits;
}

export interface ProveOptions extends RunOptions {
  /** Names of the claims to decide. Default: those of the protocol. */
  claims?: readonly string[];
  rule?: Rule;
  /** A table to start from, as `parseTable` gives it. It need not be consistent. */
  hint?: { asHint: NonNullable<SearchOptions['hint']> };
}

/** The checker's verdict, and for `unknown` how far the search got and what to try. */
export type ProvedClaim = ClaimResult & { note?: string };

export interface ProveResult {
  claims: ProvedClaim[];
  certificate: CertificateDocument;
  /** The bytes that were checked, to be written to a file. */
  text: string;
}

/** A certificate made here that the checker rejects. It is a fault in the generator, never a verdict. */
export class InternalError extends Error {}

/** Decides the claims of a protocol. Every verdict is the checker's, on the certificate that is returned. */
export async function prove(source: ModelLike, options: ProveOptions = {}): Promise<ProveResult> {
  options = validateCall(source, options);
  const model = toModel(source);
  const { claims, rule = 'auto', timeout = 60, budget = Infinity, threads = true, signal, onProgress } = options;
  const deadline = Date.now() + 1000 * timeout - Math.min(1000, 50 * timeout + 50);
  const hint = options.hint?.asHint;
  const result = await search(model.protocol, { claims, rule, hint, deadline, budget, threads, signal, onProgress });
  const { system, goals, list: findings } = result.findings;
  const refused = new Map<string, string>();
  for (let certificate = assemble(system, goals, findings); ;) {
    try {
      const sealed = seal(model, certificate, claims, options.limits);
      for (const claim of sealed.claims) {
        if (claim.verdict === 'unknown') claim.note = refused.get(claim.name) ?? noteFor(claim.name, result);
      }
      return sealed;
    } catch (error) {
      // What is past the checker's limits is no proof, but must not cost the other claims theirs.
      const [largest, ...others] = claimsBySize(certificate);
      if (!(error instanceof InputError) || largest === undefined) throw error;
      refused.set(
        largest,
        `the certificate that was found ${error.reason.replace(/^(?=larger|nested)/, 'is ')}; try raising that limit`,
      );
      certificate = restrictTo(certificate, new Set(others));
    }
  }
}

function claimsBySize({ proofs, runs }: CertificateDocument): string[] {
  const sizes = new Map(runs.map(({ claim, steps }) => [claim, steps.length]));
  for (const { covers, table } of proofs)
    for (const { claim } of covers) sizes.set(claim, (sizes.get(claim) ?? 0) + table.length);
  return [...sizes].sort((a, b) => b[1] - a[1]).map(([claim]) => claim);
}

/** Writes a certificate out and has the checker judge that text, as an auditor's would. */
export function seal(
  model: Model,
  certificate: CertificateDocument,
  claims?: readonly string[],
  limits = DEFAULT_LIMITS,
): ProveResult {
  const text = certificateText(certificate);
  const file = `the certificate for ${model.file}`;
  const results = check(model.protocol, parseCertificate(text, file, limits), { claims, limits, file });
  for (const result of results) {
    if (result.verdict !== 'rejected') continue;
    throw new InternalError(`${file} fails its own check of ${result.name}: ${JSON.stringify(result.rejection)}`);
  }
  return { claims: results, certificate, text };
}

function noteFor(claim: string, { findings, stop, reach, outOfScope }: SearchResult): string {
  if (outOfScope.has(claim)) {
    return 'Thm 8.5 needs a channel that can be synchronous and is empty in every violation; try --rule auto';
  }
  const parts = findings.goals.filter((goal) => goal.claim === claim);
  const proved = parts.filter(({ id }) => findings.proved.has(id)).length;
  const why = {
    time: 'time ran out',
    budget: 'the work budget ran out',
    memory: 'memory ran out',
    aborted: 'the search was stopped',
    methods: 'no method applies',
  }[stop];
  const progress = [
    ...(proved > 0 ? [`${proved} of ${parts.length} parts proved`] : []),
    `no violation in ${reach.states} global states, with channels up to length ${reach.bound}`,
  ];
  const more = stop === 'memory' || stop === 'methods' ? '' : 'a longer --timeout, ';
  return `${why}; ${progress.join('; ')}; try ${more}a --hint table, or a smaller instance`;
}
