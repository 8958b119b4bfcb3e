import type { BuiltInClaim, CertificateDocument, PatternDocument, ProtocolDocument } from '../../shared/documents.js';
import { merge, restrictTo } from '../certificate/merge.js';
import { isDecided } from '../certificate/read.js';
import { type Path, runOf } from '../model/run.js';
import type { System } from '../model/system.js';
import { type Model, toModel } from '../formats/model.js';
import { prove, type ProvedClaim, type ProveResult, type RunOptions, seal } from '../prove.js';

export type Question = BuiltInClaim | PatternDocument;

/** Each open question slows every search down. */
const MOST_AT_ONCE = 2000;

const nameOf = (question: Question): string => (typeof question === 'string' ? question : question.name);

/** The questions of an analysis, as claims, with one certificate for all their answers. */
export class CheckedAnswers {
  private readonly questions = new Map<string, Question>();
  private readonly answers = new Map<string, ProvedClaim>();
  private certificate: CertificateDocument;

  constructor(
    private readonly model: Model,
    private readonly system: System,
    private readonly options: RunOptions,
  ) {
    // Listing every channel fixes their order, so that each later certificate can be merged in.
    const channels = system.channels.map(({ name }) => name);
    this.certificate = { format: 'fifocert-certificate', version: 1, channels, runs: [], proofs: [], nodes: [] };
  }

  answer(name: string): ProvedClaim | undefined {
    return this.answers.get(name);
  }

  /** Whether a violation of the named claim is reachable, if that is known. */
  reachable(name: string): boolean | 'unknown' {
    const answer = this.answers.get(name);
    return answer ? answer.verdict === 'refuted' : 'unknown';
  }

  /** Records a run that was found elsewhere. It is checked with everything else in `close`. */
  witness(question: Question, path: Path): void {
    if (this.questions.has(nameOf(question))) return;
    this.questions.set(nameOf(question), question);
    this.certificate.runs.push(runOf(this.system, nameOf(question), path));
  }

  /** Searches for answers that are not known yet, and says how many it found. */
  async ask(questions: Question[], timeout: number): Promise<number> {
    const open = new Map(questions.map((question) => [nameOf(question), question]));
    for (const name of this.questions.keys()) open.delete(name);
    if (open.size === 0 || timeout <= 0 || this.options.signal?.aborted) return 0;
    const result = await prove(this.withClaims([...open.values()].slice(0, MOST_AT_ONCE)), {
      ...this.options,
      timeout,
    });
    const decided = result.claims.filter(isDecided);
    for (const claim of decided) {
      this.answers.set(claim.name, claim);
      this.questions.set(claim.name, open.get(claim.name)!);
    }
    this.certificate = merge(this.certificate, { ...result.certificate, channels: this.certificate.channels })!;
    return decided.length;
  }

  /** Has the checker judge everything. From here on, the answers are its verdicts. */
  close(): { protocol: ProtocolDocument; result: ProveResult } {
    const questions: Question[] = this.questions.size > 0 ? [...this.questions.values()] : ['deadlock-free'];
    const model = this.withClaims(questions);
    const result = seal(
      model,
      restrictTo(this.certificate, new Set(this.questions.keys())),
      undefined,
      this.options.limits,
    );
    this.answers.clear();
    for (const claim of result.claims.filter(isDecided)) this.answers.set(claim.name, claim);
    return { protocol: model.document, result };
  }

  private withClaims(claims: Question[]): Model {
    return { ...toModel({ ...this.model.document, claims }), file: this.model.file };
  }
}
