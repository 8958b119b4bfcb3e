import { check, type ClaimResult, InputError, parseCertificate } from '../checker/index.js';
import { type Claim, selectClaims } from '../shared/claims.js';
import type { CertificateDocument } from '../shared/documents.js';
import { DEFAULT_LIMITS, type Limits } from '../shared/limits.js';
import { assemble } from './certificate/assemble.js';
import { merge, restrictTo } from './certificate/merge.js';
import { smallestFirst } from './certificate/sizes.js';
import { claimNames } from './formats/asked-claims.js';
import { type Model, type ModelLike, toModel } from './formats/model.js';
import { certificateText } from './certificate/text.js';
import { type Goal, isLive } from './model/goal.js';
import { compile, type System } from './model/system.js';
import type { Rule } from './search/portfolio.js';
import { type Progress, search, type SearchOptions, type SearchResult } from './search/search.js';
import { Allowance } from './support/allowance.js';
import { count } from './support/count.js';
import { DEFAULT_TIMEOUT, validateCall } from './support/options.js';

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
  /** Whether to add the six default built-in claims. */
  all?: boolean;
  rule?: Rule;
  /** A table to start from, as `parseTable` gives it. It need not be consistent. */
  hint?: TableHint;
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
  const {
    limits,
    rule = 'auto',
    timeout = DEFAULT_TIMEOUT,
    budget = Infinity,
    threads = true,
    signal,
    onProgress,
  } = validateCall(source, options);
  const model = toModel(source);
  const selected = selectClaims(model.protocol, claimNames(model, options));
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
  const wanted = claims.filter((name) => !covered.has(name));
  const terms = { claims: wanted, rule, hint: options.hint?.asHint, deadline, budget, threads, signal, onProgress };
  const result = wanted.length > 0 ? await search(model.protocol, terms) : undefined;
  const found = result && assemble(result.findings.system, result.findings.goals, result.findings.list);
  const whole = given && found && covered.size > 0 ? merge(given, found) : (found ?? given);
  if (!whole) throw new Error('certificates with one order of the channels did not merge');

  const refused = new Map<string, string>();
  for (let certificate = whole; ;) {
    try {
      const sealed = seal(model, certificate, claims, limits);
      for (const claim of sealed.claims) {
        if (claim.verdict === 'unknown') claim.note = refused.get(claim.name) ?? (result && noteFor(claim, result));
      }
      return sealed;
    } catch (error) {
      // What is past the checker's limits is no proof, but must not cost the other claims theirs.
      const [largest, ...others] = smallestFirst(certificate).reverse();
      if (!(error instanceof InputError) || largest === undefined) throw error;
      refused.set(largest, pastLimitNote(error, limits));
      certificate = restrictTo(certificate, new Set(others));
    }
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

function pastLimitNote({ limit, reason }: InputError, limits: Limits): string {
  if (limit === undefined) return `the certificate that was found cannot be checked: ${reason}`;
  const excess = {
    bytes: `is larger than the limit of ${limits.bytes} bytes`,
    depth: `is nested deeper than the limit of ${limits.depth}`,
    work: `needs more than the limit of ${limits.work} steps`,
  }[limit];
  return `the certificate that was found ${excess} (--max-${limit}); try raising that limit`;
}

function outOfScopeNote({ channels }: System, parts: Goal[]): string {
  if (parts.some(isLive)) return 'Thm 8.5 gives no ranks, which a "can always" claim needs';
  if (channels.some(({ capacity }) => Number.isFinite(capacity)))
    return 'Thm 8.5 does not cover channels with a capacity';
  return 'Thm 8.5 needs a channel that can be synchronous and is empty in every violation';
}

/** How many of the open parts of a claim its note names. */
const OPEN_PARTS_NAMED = 3;

function namesOfOpen(parts: string[]): string {
  if (parts.length === 0) return '';
  const more = parts.length - OPEN_PARTS_NAMED;
  return ` (open: ${parts.slice(0, OPEN_PARTS_NAMED).join(', ')}${more > 0 ? `, and ${more} more` : ''})`;
}

function noteFor({ name, kind }: ClaimResult, result: SearchResult): string {
  const { findings, stop, reach, safeLength, outOfScope } = result;
  const parts = findings.goals.filter((goal) => goal.claim === name);
  if (outOfScope.has(name)) return `${outOfScopeNote(findings.system, parts)}; try --rule auto`;
  const open = parts.filter(({ id }) => !findings.proved.has(id)).map(({ part = name }) => part);
  const proved = parts.length - open.length;
  const why = {
    time: 'time ran out',
    budget: 'the work budget ran out',
    memory: 'memory ran out',
    aborted: 'the search was stopped',
    methods: 'no method applies',
  }[stop];
  const [settled, sought] = kind === 'reachable' ? ['alternatives ruled out', 'match'] : ['parts proved', 'violation'];
  const searched =
    safeLength > 0
      ? `while no channel holds more than ${count(safeLength, 'message')}`
      : `in ${reach.states} global states`;
  const progress = [
    ...(proved > 0 ? [`${proved} of ${parts.length} ${settled}${namesOfOpen(open)}`] : []),
    // A hang does not show in any one state, so the states that were visited say nothing of it.
    parts.some(isLive) ? 'found neither ranks that prove it nor a hang' : `no ${sought} ${searched} (not certified)`,
  ];
  const more = stop === 'memory' || stop === 'methods' ? '' : 'a longer --timeout, ';
  return `${why}; ${progress.join('; ')}; try ${more}a --hint table, or a smaller instance`;
}
