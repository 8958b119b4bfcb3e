// From a certificate to verdicts. `Judge.decide` is the only place that says `proved` or `refuted`.
import { type Certificate, decodeCertificate } from '../shared/certificate.js';
import { type Claim, type ClaimKind, selectClaims } from '../shared/claims.js';
import type { CertificateDocument, Cover, Proof, Run } from '../shared/documents.js';
import { InputError, show } from '../shared/errors.js';
import { inFile } from '../shared/in-file.js';
import { DEFAULT_LIMITS, type Limits } from '../shared/limits.js';
import type { Protocol } from '../shared/protocol.js';
import { Context } from './core/context.js';
import { isSafety, partsOf } from './core/goals.js';
import { reject, Rejected, type Rejection } from './core/rejection.js';
import { checkRun, type Witness } from './core/run.js';
import type { Entry } from './core/table.js';
import { violationsOf } from './core/violations.js';
import { checkConsistent, checkUnreachable, type Consistent } from './consistent.js';
import { narrowed, partsCoveredByCases } from './rules/by-cases.js';
import { checkExit } from './rules/exits.js';
import { checkRank } from './rules/ranks.js';
import { type CheckerRule, checkRules, type Offer, RULES } from './used-rules.js';

/** What a certificate establishes about one claim, and by which `rules`. */
export type ClaimResult = { name: string; kind?: ClaimKind } & Verdict;

type Verdict = { rules?: CheckerRule[] } & (
  | ({ verdict: 'proved' | 'unknown' } & Partial<Witness>)
  | ({ verdict: 'refuted' } & Witness)
  | { verdict: 'rejected'; rejection: Rejection }
);

export type CheckOptions = {
  /** The claims to judge. By default they are the protocol's own. */
  claims?: readonly string[];
  /** Whether to add the six default claims. */
  all?: boolean;
  /** The rules on which a verdict may rest. By default it may rest on any. */
  rules?: readonly string[];
  limits?: Limits;
  /** The name of the certificate in errors. */
  file?: string;
};

/**
 * Judges a certificate against a protocol. Throws an InputError for an unknown claim or rule, for a
 * malformed certificate, or past the limit on work.
 */
export function check(
  protocol: Protocol,
  source: Certificate | CertificateDocument,
  options: CheckOptions = {},
): ClaimResult[] {
  const { file = 'certificate', limits = DEFAULT_LIMITS, rules = RULES } = options;
  const claims = selectClaims(protocol, options.claims, options.all);
  const allowed = RULES.filter((rule) => rules.includes(rule));
  if (allowed.length < new Set(rules).size) {
    throw new InputError('--rules', '', `expected some of ${RULES.join()}`);
  }
  return inFile(file, () => {
    const isDecoded = source?.nodes instanceof Map;
    const certificate = isDecoded ? (source as Certificate) : decodeCertificate(source);
    const judge = new Judge(new Context(protocol, certificate, limits.work), allowed);
    return claims.map((claim) => judge.resultOf(claim));
  });
}

class Judge {
  // A proof may cover many claims. What does not depend on the claim is checked once.
  private readonly consistentOf = once((proof): Consistent => checkConsistent(this.context, proof));
  private readonly exitsOf = once((proof): Entry[][] =>
    checkRank(this.consistentOf(proof).table, proof),
  );

  constructor(
    private readonly context: Context,
    private readonly allowed: CheckerRule[],
  ) {}

  resultOf(claim: Claim): ClaimResult {
    const { name, kind } = claim;
    const outcome = attempt(() => this.decide(claim));
    if (!(outcome instanceof Rejected)) return { name, ...outcome, kind };
    // Many claims may share one large rejection, and each of them prints it.
    this.context.spend(2 * JSON.stringify(outcome.rejection).length);
    return { name, verdict: 'rejected', rejection: outcome.rejection, kind };
  }

  /** Checks every proof and every run that names a claim, even if the others would do. */
  private decide(claim: Claim): Verdict {
    const { context } = this;
    const offer = offerFor(context, claim);
    const rules = checkRules(context, offer, this.allowed);
    for (const proof of offer.proofs) {
      for (const cover of coversIn(proof, claim)) this.checkCover(claim, proof, cover);
    }
    const isCovered = offer.covers.length > 0;
    if (isCovered) checkCoverage(context, partsOf(context, claim), offer.covers);
    const [witness] = offer.runs.map((run) => this.witnessOf(claim, run));

    // A `reachable` claim is the negation of a `never`, and has its verdicts exchanged.
    const isNegated = claim.kind === 'reachable';
    if (witness) return { verdict: isNegated ? 'proved' : 'refuted', ...witness, rules };
    if (!isCovered) return { verdict: 'unknown', rules };
    if (isNegated) return { verdict: 'refuted', ...emptyRun(context), rules };
    return { verdict: 'proved', rules };
  }

  /** Returns only if the proof shows the parts of the claim that the cover speaks of. */
  private checkCover(claim: Claim, proof: Proof, cover: Cover): void {
    const { context } = this;
    const consistent = this.consistentOf(proof);
    if (isSafety(claim)) {
      const violations = violationsOf(context, claim, cover.parts);
      const goal = cover.when ? narrowed(context, violations, cover.when) : violations;
      checkUnreachable(consistent, goal);
    } else {
      const exitsByStage = this.exitsOf(proof);
      if (cover.when) reject('coverage', 'a cover of this claim cannot have "when"');
      checkExit(consistent.table, exitsByStage, claim, cover);
    }
  }

  private witnessOf(claim: Claim, run: Run): Witness {
    return checkRun(this.context, claim, run, (rows, start, goal) =>
      checkUnreachable(checkConsistent(this.context, rows, start), goal),
    );
  }
}

function offerFor(context: Context, claim: Claim): Offer {
  const namesClaim = (item: Cover | Run): boolean => item.claim === claim.name;
  const proofs = context.certificate.proofs.filter(({ covers }) =>
    context.some(covers, namesClaim),
  );
  const covers = proofs.flatMap((proof) => coversIn(proof, claim));
  const runs = context.each(context.certificate.runs).filter(namesClaim);
  return { claim, proofs, covers, runs };
}

function coversIn(proof: Proof, claim: Claim): Cover[] {
  return proof.covers.filter((cover) => cover.claim === claim.name);
}

/** Coverage: each part of the claim is covered outright, or in every state of one machine. */
function checkCoverage(context: Context, all: string[], covers: Cover[]): void {
  const outright = covers.flatMap(({ parts = all, when }) => (when ? [] : context.each(parts)));
  const hasCases = covers.some(({ when }) => when);
  const byCases = hasCases ? partsCoveredByCases(context, all, covers) : [];
  const covered = new Set([...outright, ...byCases]);
  const open = all.find((part) => !covered.has(part));
  if (open) reject('coverage', `no proofs cover the part ${show(open)} in all states`);
}

/** A refutation always has a run. That of a `reachable` claim has no steps, and shows nothing. */
function emptyRun(context: Context): Witness {
  const start = context
    .machineNames()
    .map((name) => [name, context.machine(name).initial[0]] as const);
  return { trace: [], end: { state: Object.fromEntries(start), content: {} } };
}

/** Remembers what a check gave for each proof, or that it rejected the proof. */
function once<T>(checkProof: (proof: Proof) => T): (proof: Proof) => T {
  const outcomes = new Map<Proof, T | Rejected>();
  return (proof) => {
    const outcome = outcomes.get(proof) ?? attempt(() => checkProof(proof));
    outcomes.set(proof, outcome);
    if (outcome instanceof Rejected) throw outcome;
    return outcome;
  };
}

/** Catches a rejection, and no other error. */
function attempt<T>(action: () => T): T | Rejected {
  try {
    return action();
  } catch (error) {
    if (error instanceof Rejected) return error;
    throw error;
  }
}

/** The first that applies of rejected (4), refuted (1) and unknown (3), and 0 if all are proved. */
export function exitCode(results: readonly ClaimResult[]): number {
  if (results.some(({ verdict }) => verdict === 'rejected')) return 4;
  if (results.some(({ verdict }) => verdict === 'refuted')) return 1;
  const areAllProved = results.length > 0 && results.every(({ verdict }) => verdict === 'proved');
  return areAllProved ? 0 : 3;
}
