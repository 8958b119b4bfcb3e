import type { ClaimResult } from '../../checker/index.js';
import {
  type BuiltInClaim,
  type CertificateDocument,
  CLASSIC_CLAIMS,
  DEFAULT_CLAIMS,
  type PatternDocument,
  type ProtocolDocument,
  type Run,
} from '../../shared/documents.js';
import { assemble } from '../certificate/assemble.js';
import { sealWhatFits } from '../certificate/fit.js';
import { NAMES_IN_A_STEP } from '../certificate/sizes.js';
import { merge, restrictTo } from '../certificate/merge.js';
import { checkingTime } from '../certificate/name-proof.js';
import { isDecided } from '../certificate/read.js';
import { seal } from '../certificate/seal.js';
import { certificateText, EMPTY_CERTIFICATE } from '../certificate/text.js';
import { type Model, toModel } from '../formats/model.js';
import { type Path, runOf } from '../semantics/run.js';
import type { System } from '../semantics/system.js';
import type { RunOptions } from '../prove.js';
import { faultReporter } from '../search/schedule/notes.js';
import { search } from '../search/schedule/search.js';
import type { Allowance } from '../support/allowance.js';
import { DEFAULT_TIMEOUT } from '../support/options.js';

export type Question = BuiltInClaim | PatternDocument;
export type Answer = boolean | 'unknown';

/** The answers as claims, with the certificate that the checker accepted for them. */
export interface Evidence {
  protocol: ProtocolDocument;
  certificate: CertificateDocument;
  text: string;
}

/** The questions that come first when time or room is short. */
export const FOREMOST: BuiltInClaim[] = ['deadlock-free', 'never-stuck'];

/** Each open question slows every search down, and the more so the more machines and channels there are. */
const MOST_AT_ONCE = 2000;
const MOST_FIELDS_AT_ONCE = 200_000;
/** How large the certificate may grow, by the share of the time that checking it should take and by its names. */
const ROOM = { witnesses: { share: 0.1, names: 2_000_000 }, searches: { share: 0.5, names: 4_000_000 } };

interface Sealed {
  evidence: Evidence;
  verdicts: ClaimResult[];
}

const foremostIn = (sealed: Sealed | undefined): number =>
  FOREMOST.filter((claim) => sealed?.verdicts.some(({ name }) => name === claim)).length;

const nameOf = (question: Question): string => (typeof question === 'string' ? question : question.name);

const needsVersion2 = (question: Question): boolean =>
  typeof question === 'string' ? !CLASSIC_CLAIMS.some((name) => name === question) : 'canAlwaysReach' in question;

/** The protocol with these claims and no others, in its own version if that can say them. */
function withOnly(document: ProtocolDocument, claims: Question[]): ProtocolDocument {
  if (document.version === 1 && !claims.some(needsVersion2)) return { ...document, claims };
  return { ...document, version: 2, claims, except: DEFAULT_CLAIMS.filter((name) => !claims.includes(name)) };
}

/** The questions of an analysis, as claims, with one certificate for all their answers. `close` gives the verdicts. */
export class CheckedAnswers {
  /** The questions for which the certificate has a run or a proof. */
  private readonly answered = new Map<string, Question>();
  private readonly runs = new Map<string, Run>();
  private readonly verdicts = new Map<string, ClaimResult>();
  private certificate: CertificateDocument;
  private readonly width: number;
  private readonly warn: (fault: string) => void;
  private names = 0;
  private secured: Sealed | undefined;

  constructor(
    private readonly model: Model,
    private readonly system: System,
    private readonly options: RunOptions,
  ) {
    // Listing every channel fixes their order, so that each later certificate can be merged in.
    const channels = system.channels.map(({ name }) => name);
    this.certificate = { ...EMPTY_CERTIFICATE, channels, runs: [] };
    this.warn = faultReporter(options.onWarning);
    this.width = system.machines.length + channels.length;
  }

  /** A run that a search has found against the named claim. It guides the next guess, and is no verdict. */
  runFound(name: string): Run | undefined {
    return this.runs.get(name);
  }

  /** The checked run that refutes the named claim, if one does. */
  violation(name: string): Extract<ClaimResult, { verdict: 'refuted' }> | undefined {
    const result = this.verdicts.get(name);
    return result?.verdict === 'refuted' ? result : undefined;
  }

  /** Whether a violation of the named claim is reachable, if that is known. */
  reachable(name: string): Answer {
    const result = this.verdicts.get(name);
    return result ? result.verdict === 'refuted' : 'unknown';
  }

  get takesWitnesses(): boolean {
    return this.hasRoom(ROOM.witnesses);
  }

  /** Records a run that was found elsewhere, if there is room. It is checked with everything else in `close`. */
  witness(question: PatternDocument, path: Path): void {
    if (this.answered.has(question.name) || !this.takesWitnesses) return;
    this.names += this.width + NAMES_IN_A_STEP * path.steps.length;
    this.answered.set(question.name, question);
    this.certificate.runs.push(runOf(this.system, question.name, path));
  }

  /** The first questions without an answer, as many as one search can take, and whether those are all. */
  batchOf(questions: Question[]): { batch: Question[]; all: boolean } {
    const batch = new Map<string, Question>();
    let fields = 0;
    for (const question of questions) {
      if (this.answered.has(nameOf(question)) || batch.has(nameOf(question))) continue;
      if (batch.size >= MOST_AT_ONCE || fields >= MOST_FIELDS_AT_ONCE)
        return { batch: [...batch.values()], all: false };
      batch.set(nameOf(question), question);
      fields +=
        this.width * (typeof question === 'string' ? 1 : ((question.never ?? question.canAlwaysReach)?.length ?? 1));
    }
    return { batch: [...batch.values()], all: true };
  }

  /** Searches for answers, and says how many it found. */
  async ask(questions: Question[], allowance: Allowance): Promise<number> {
    const { batch } = this.batchOf(questions);
    if (batch.length === 0 || allowance.secondsLeft === 0 || !this.hasRoom(ROOM.searches)) return 0;
    const { budget = Infinity, threads = true, signal, onProgress } = this.options;
    const { deadline } = allowance;
    const { findings } = await search(this.withClaims(batch).protocol, {
      rule: 'auto',
      deadline,
      budget,
      threads,
      signal,
      onProgress,
    });
    for (const fault of findings.budget.faults) this.warn(fault);
    const found = assemble(findings.system, findings.goals, findings.list);
    const merged = merge(this.certificate, { ...found, channels: this.certificate.channels });
    if (!merged) throw new Error('certificates with one order of the channels did not merge');
    this.certificate = merged;
    this.names += found.runs.reduce((sum, { steps }) => sum + NAMES_IN_A_STEP * steps.length, findings.size);
    for (const run of found.runs) this.runs.set(run.claim, run);
    const settled = new Set([...found.runs, ...found.proofs.flatMap(({ covers }) => covers)].map(({ claim }) => claim));
    for (const question of batch) if (settled.has(nameOf(question))) this.answered.set(nameOf(question), question);
    return settled.size;
  }

  /** Has the checker judge the foremost answers at once, so that they stand even if `close` is short of time. */
  secureForemost(allowance: Allowance): void {
    this.secured = this.sealWhatFits(restrictTo(this.certificate, new Set(FOREMOST)), allowance);
  }

  /** Has the checker judge all that fits its limits and the time. Whatever does not fit has no answer. */
  close(allowance: Allowance): Evidence {
    const latest = this.sealWhatFits(this.certificate, allowance);
    const best = foremostIn(this.secured) > foremostIn(latest) ? this.secured : latest;
    for (const result of best?.verdicts ?? []) this.verdicts.set(result.name, result);
    if (best) return best.evidence;
    const certificate = restrictTo(this.certificate, new Set());
    return { protocol: withOnly(this.model.document, FOREMOST), certificate, text: certificateText(certificate) };
  }

  private sealWhatFits(whole: CertificateDocument, allowance: Allowance): Sealed | undefined {
    const sealPart = (certificate: CertificateDocument, names: Set<string>): Sealed => {
      const kept = [...this.answered.values()].filter((question) => names.has(nameOf(question)));
      const model = this.withClaims(kept.length > 0 ? kept : FOREMOST);
      const { claims, text } = seal(model, certificate, undefined, this.options.limits);
      return { evidence: { protocol: model.document, certificate, text }, verdicts: claims.filter(isDecided) };
    };
    return sealWhatFits(whole, sealPart, allowance, FOREMOST, (fault) => this.warn(fault.message)).sealed;
  }

  private hasRoom({ share, names }: { share: number; names: number }): boolean {
    const milliseconds = 1000 * (this.options.timeout ?? DEFAULT_TIMEOUT);
    return this.names < names && checkingTime(this.names) < share * milliseconds;
  }

  private withClaims(claims: Question[]): Model {
    return { ...toModel(withOnly(this.model.document, claims)), file: this.model.file };
  }
}
