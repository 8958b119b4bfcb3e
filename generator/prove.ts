import type { Claim } from '../shared/claims.js';
import type { CertificateDocument } from '../shared/documents.js';
import { InputError } from '../shared/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../shared/limits.js';
import type { Finding } from './certificate/finding.js';
import type { ProvedClaim, ProveResult } from './certificate/seal.js';
import { askedClaims } from './formats/asked-claims.js';
import { type Model, type ModelLike, toModel } from './formats/model.js';
import { compile, type System } from './semantics/system.js';
import type { Keeper } from './search/schedule/checkpoints.js';
import { FaultyFindings, Judge } from './search/schedule/judge.js';
import { faultReporter, noteFor } from './search/schedule/notes.js';
import type { Rule } from './search/schedule/portfolio.js';
import { type Progress, search, type SearchOptions } from './search/schedule/search.js';
import { type SearchStats, statsOf } from './search/schedule/stats.js';
import { Allowance } from './support/allowance.js';
import { DEFAULT_TIMEOUT, validateCall } from './support/options.js';

export { InternalError, type ProvedClaim, type ProveResult } from './certificate/seal.js';

/** What bounds a long computation, and how to watch it. */
export interface RunOptions {
  /** Seconds for the whole call. Default 60. */
  timeout?: number;
  /** Ends the search early. What was decided by then is still checked and returned. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Hears of a search that failed, or whose proof the checker rejected. The others go on. */
  onWarning?: (message: string) => void;
  /** A bound on counted work (about 10^8 a second), which gives the same result on every machine. */
  budget?: number;
  /** Whether a hard protocol may use a second thread. The result is the same either way. Default true. */
  threads?: boolean;
  limits?: Limits;
}

export interface ProveOptions extends RunOptions {
  /** Names of the claims to decide. Default: those of the protocol. */
  claims?: readonly string[];
  /** Whether to add the six default built-in claims. */
  all?: boolean;
  rule?: Rule;
  /** A table to start from, as `parseTable` gives it. It need not be consistent. */
  hint?: TableHint;
  /** Called as soon as the search has decided a claim that the checker has not seen yet. The search waits for it. */
  onFound?: () => void | Promise<void>;
  /** Called while the search goes on, with all that is decided and checked so far. The search waits for it. */
  onVerdicts?: (result: ProveResult) => void | Promise<void>;
  /** Called once at the end, unless there was nothing to search for. */
  onStats?: (stats: ProveStats) => void;
}

/** Which search settled each claim, and where the time and the memory went. */
export interface ProveStats extends SearchStats {
  /** The time for writing and checking certificates, checkpoints included. */
  checkingSeconds: number;
  /** The most memory that the whole process has held. */
  peakBytes: number;
}

export interface TableHint {
  file?: string;
  /** Each of its tables, as a start for search. */
  asHint: NonNullable<SearchOptions['hint']>;
  /** A certificate for the claims that its consistent tables decide without a search. */
  decide?: (system: System, claims: Claim[], rule: Rule, allowance: Allowance) => CertificateDocument;
}

/** The share of the time for what a hint decides by itself. */
const HINT_SHARE = 1 / 3;

/** Decides the claims of a protocol. Every verdict is the checker's, on the certificate that is returned. */
export async function prove(source: ModelLike, options: ProveOptions = {}): Promise<ProveResult> {
  const valid = validateCall(source, options);
  const model = toModel(source);
  return proveSelected(model, askedClaims(model, valid), valid);
}

/** `prove` for a caller that has selected the claims already, and whose options need no check. */
export async function proveSelected(
  model: Model,
  selected: Claim[],
  options: Omit<ProveOptions, 'claims' | 'all'>,
): Promise<ProveResult> {
  const {
    limits = DEFAULT_LIMITS,
    rule = 'auto',
    timeout = DEFAULT_TIMEOUT,
    budget = Infinity,
    threads = true,
    signal,
    onProgress,
  } = options;
  const claims = selected.map(({ name }) => name);
  const deadline = Date.now() + 1000 * timeout - Math.min(1000, 50 * timeout + 50);
  requireHintFits(model, rule, options.hint);
  const given = options.hint?.decide?.(
    compile(model.protocol),
    selected,
    rule,
    Allowance.of(HINT_SHARE * timeout, signal),
  );
  const covered = new Set(given?.proofs.flatMap(({ covers }) => covers.map(({ claim }) => claim)));
  const wanted = selected.filter(({ name }) => !covered.has(name));
  const judge = new Judge(
    model,
    claims,
    limits,
    covered.size > 0 ? given : undefined,
    faultReporter(options.onWarning),
  );
  if (wanted.length === 0) return judge.seal();
  if (covered.size > 0) await options.onVerdicts?.(judge.seal());

  const keeper: Keeper = {
    found: () => options.onFound?.(),
    // Without a listener the findings are still checked, so that a bad one is found while there is time to do better.
    async keep(findings) {
      const sealed = judge.seal(findings);
      await options.onVerdicts?.(sealed);
    },
  };
  const terms = {
    claims: wanted,
    rule,
    hint: options.hint?.asHint,
    deadline,
    budget,
    threads,
    signal,
    onProgress,
    keeper,
  };
  async function searchAndSeal(suspect?: Finding[]): Promise<ProveResult> {
    const result = await search(model.protocol, { ...terms, suspect });
    const sealed = judge.seal(result.findings);
    options.onStats?.({
      ...statsOf(result.findings, result.costs),
      checkingSeconds: judge.seconds,
      peakBytes: 1024 * process.resourceUsage().maxRSS,
    });
    const withNote = (claim: ProvedClaim): ProvedClaim =>
      claim.verdict === 'unknown' ? { ...claim, note: claim.note ?? noteFor(claim, result) } : claim;
    return { ...sealed, claims: sealed.claims.map(withNote) };
  }
  try {
    return await searchAndSeal();
  } catch (error) {
    if (!(error instanceof FaultyFindings)) throw error;
    // One bad table may have closed the goals of many claims, which the other searches can still settle.
    return searchAndSeal(error.findings);
  }
}

/** Refuses a hint from which only a proof of another rule could come. */
export function requireHintFits(model: Model, rule: Rule, hint: ProveOptions['hint']): void {
  if (!hint || rule === 'auto') return;
  const rules = hint
    .asHint(compile(model.protocol))
    .map(({ synchronous }) => (synchronous.length > 0 ? 'sets' : 'relations'));
  const fitting = rules.find((other) => other !== rule);
  if (!fitting) return;
  const reason = `this table has ${fitting === 'sets' ? '' : 'no '}synchronous channels, so it cannot start a proof by --rule ${rule}; try --rule ${fitting} or auto`;
  throw new InputError(hint.file ?? 'hint', '', reason);
}
