import { type Certificate, decodeCertificate } from '../shared/certificate.js';
import { type Claim, selectClaims } from '../shared/claims.js';
import type { CertificateDocument, Cover, Proof, Step } from '../shared/documents.js';
import { inFile } from '../shared/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../shared/limits.js';
import type { Protocol } from '../shared/protocol.js';
import { Context } from './context.js';
import { checkCoverage, goalOfCover } from './coverage.js';
import { compilerFor } from './filter.js';
import { checkProof, type Excluder } from './proof.js';
import { type GlobalState, Rejected, type Rejection } from './rejection.js';
import { checkRun } from './run.js';
import { goalOf } from './violations.js';

/** What a certificate establishes about one claim. `end` is the violation in which `trace` ends. */
export type ClaimResult =
  | { name: string; verdict: 'proved' | 'unknown' }
  | { name: string; verdict: 'refuted'; trace: Step[]; end: GlobalState }
  | { name: string; verdict: 'rejected'; rejection: Rejection };

/** `claims` are names, by default those of the protocol's claims. `file` names the certificate in errors. */
export type CheckOptions = { claims?: readonly string[]; limits?: Limits; file?: string };

/** Judges a certificate against a protocol. Throws an InputError for an unknown claim, or past the limit on work. */
export function check(
  protocol: Protocol,
  source: Certificate | CertificateDocument,
  options: CheckOptions = {},
): ClaimResult[] {
  const { file = 'certificate' } = options;
  const certificate =
    source?.nodes instanceof Map ? (source as Certificate) : inFile(file, () => decodeCertificate(source));
  const context = new Context(protocol, certificate, (options.limits ?? DEFAULT_LIMITS).work);
  const compile = inFile(file, () => compilerFor(context));
  const tables = new Map<Proof, Excluder | Rejected>();

  function judge(claim: Claim): ClaimResult {
    const { name } = claim;
    const covers: Cover[] = [];
    for (const proof of certificate.proofs) {
      for (const cover of context.paid(proof.covers).filter((cover) => cover.claim === name)) {
        const table = tables.get(proof) ?? attempt(() => checkProof(context, compile, proof));
        tables.set(proof, table);
        if (table instanceof Rejected) throw table;
        table(goalOfCover(context, claim, cover));
        covers.push(cover);
      }
    }
    if (covers.length > 0) checkCoverage(context, claim, covers);

    const runs = context.paid(certificate.runs).filter((run) => run.claim === name);
    const [end] = runs.map((run) => checkRun(context, run, goalOf(context, claim)));
    if (runs.length > 0) return { name, verdict: 'refuted', trace: runs[0].steps, end };
    return { name, verdict: covers.length > 0 ? 'proved' : 'unknown' };
  }

  return selectClaims(protocol, options.claims).map((claim) => {
    const result = inFile(file, () => attempt(() => judge(claim)));
    if (!(result instanceof Rejected)) return result;
    // Many claims may share one large rejection, and each of them prints it.
    inFile(file, () => context.spend(2 * JSON.stringify(result.rejection).length));
    return { name: claim.name, verdict: 'rejected', rejection: result.rejection };
  });
}

function attempt<T>(action: () => T): T | Rejected {
  try {
    return action();
  } catch (error) {
    if (error instanceof Rejected) return error;
    throw error;
  }
}

/** The first of rejected (4), refuted (1) and unknown (3) that applies, and 0 only if there are claims and all hold. */
export function exitCode(results: readonly ClaimResult[]): number {
  if (results.some(({ verdict }) => verdict === 'rejected')) return 4;
  if (results.some(({ verdict }) => verdict === 'refuted')) return 1;
  return results.length > 0 && results.every(({ verdict }) => verdict === 'proved') ? 0 : 3;
}
