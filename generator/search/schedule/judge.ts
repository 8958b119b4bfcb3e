// From the findings of a search to verdicts, which only the checker gives.
import type { CertificateDocument } from '../../../shared/documents.js';
import type { Limits } from '../../../shared/limits.js';
import { assemble } from '../../certificate/assemble.js';
import type { Finding } from '../../certificate/finding.js';
import { merge } from '../../certificate/merge.js';
import { type ProveResult, sealAcceptable } from '../../certificate/seal.js';
import { certificateText, EMPTY_CERTIFICATE } from '../../certificate/text.js';
import type { Model } from '../../formats/model.js';
import { isOutOfMemory } from '../../support/budget.js';
import type { Findings } from '../findings.js';

/** Some of these findings do not make a certificate that the checker accepts. */
export class FaultyFindings extends Error {
  constructor(readonly findings: Finding[]) {
    super('a search has found something that the checker does not accept');
  }
}

/** Judges the findings of one call, as often as there are more. */
export class Judge {
  /** The time that judging has taken so far. */
  seconds = 0;
  private latest: ProveResult | undefined;

  constructor(
    private readonly model: Model,
    private readonly claims: string[],
    private readonly limits: Limits,
    /** What is known without a search. */
    private readonly given: CertificateDocument | undefined,
    private readonly warn: (fault: string) => void,
  ) {}

  /** Throws FaultyFindings at a fault, unless each finding has been vetted. A claim that then fails is left out. */
  seal(findings?: Findings): ProveResult {
    for (const fault of findings?.budget.faults ?? []) this.warn(fault);
    if (!findings || findings.isVetted) return this.sealWith(findings, (fault) => this.warn(fault.message));
    try {
      return this.sealWith(findings, (fault) => {
        throw fault;
      });
    } catch (error) {
      if (isOutOfMemory(error)) throw error;
      throw new FaultyFindings(findings.list);
    }
  }

  private sealWith(findings: Findings | undefined, onFault: (fault: Error) => void): ProveResult {
    const { model, claims, limits, given, latest } = this;
    const started = process.uptime();
    const found = findings && assemble(findings.system, findings.goals, findings.list);
    const whole = given && found ? merge(given, found) : (found ?? given ?? EMPTY_CERTIFICATE);
    if (!whole) throw new Error('certificates with one order of the channels did not merge');
    // A search often finds nothing more after its last checkpoint, and the checker has accepted these very bytes.
    const isUnchanged = latest !== undefined && latest.text === certificateText(whole);
    this.latest = isUnchanged ? latest : sealAcceptable(model, whole, claims, limits, onFault);
    this.seconds += process.uptime() - started;
    return this.latest;
  }
}
