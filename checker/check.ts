import { type Certificate, decodeCertificate } from '../shared/certificate.js';
import { type Claim, type ClaimKind, selectClaims } from '../shared/claims.js';
import type { CertificateDocument, Cover, Proof, Rows, Step } from '../shared/documents.js';
import { inFile, InputError } from '../shared/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../shared/limits.js';
import type { Protocol } from '../shared/protocol.js';
import { narrowed } from './by-cases.js';
import { Context } from './context.js';
import { checkCoverage } from './coverage.js';
import { checkFolded } from './folded.js';
import { checkRows, type Consistent } from './proof.js';
import { checkReached, checkStages, type Part } from './ranks.js';
import { type GlobalState, reject, Rejected, type Rejection } from './rejection.js';
import { checkRun, type End } from './run.js';
import { Table, visibleIn } from './table.js';
import { isSafety, partsOf, violationsOf } from './violations.js';

export const RULES = [
  'run',
  'relations',
  'by-cases',
  'synchronous',
  'hiding',
  'priorities',
  'folded',
  'ranks',
] as const;
export type CheckerRule = (typeof RULES)[number];

/** What a certificate establishes about one claim, and by which `rules`. */
export type ClaimResult = { name: string; kind?: ClaimKind; rules?: CheckerRule[] } & (Unrefuted | Refuted | Failed);
type Unrefuted = { verdict: 'proved' | 'unknown' } & Partial<Witness>;
type Refuted = { verdict: 'refuted' } & Witness;
type Failed = { verdict: 'rejected'; rejection: Rejection };

/** A run. Its `end` is a violation, a match of a `reachable` claim, or a state from which `part` misses its target. */
export type Witness = { trace: Step[]; end: GlobalState; part?: string };

/** `claims` are by default the protocol's, and `all` adds the six default ones. `file` names the certificate in errors. */
export type CheckOptions = { claims?: Names; all?: boolean; rules?: Names; limits?: Limits; file?: string };
type Names = readonly string[];
type Source = Certificate | CertificateDocument;

/** Judges a certificate against a protocol. Throws an InputError for an unknown claim, or past the limit on work. */
export function check(protocol: Protocol, source: Source, options: CheckOptions = {}): ClaimResult[] {
  const { file = 'certificate', limits = DEFAULT_LIMITS, rules = RULES } = options;
  const claims = selectClaims(protocol, options.claims, options.all);
  const allowed = RULES.filter((rule) => rules.includes(rule));
  if (allowed.length < new Set(rules).size) throw new InputError('--rules', '', `expected some of ${RULES.join()}`);
  return inFile(file, () => {
    const certificate = source?.nodes instanceof Map ? (source as Certificate) : decodeCertificate(source);
    return claims.map(judgeBy(new Context(protocol, certificate, limits.work), allowed));
  });
}

const hasTree = ([, , tree]: Rows['table'][0]): boolean => !!tree;

function judgeBy(context: Context, allowed: CheckerRule[]): (claim: Claim) => ClaimResult {
  const { protocol, certificate } = context;
  const tables = new Map<Proof, Consistent | Rejected>();
  const stages = new Map<Proof, Part[][] | Rejected>();
  const used = new Set<CheckerRule>();

  /** Rules: no verdict rests on a rule that the auditor has not allowed. */
  function use(rule: CheckerRule, needed = true): void {
    if (needed && !allowed.includes(rule)) reject('rules', `the certificate rests on the rule ${rule}`);
    if (needed) used.add(rule);
  }

  function useRulesOf(rows: Rows): void {
    use('relations');
    use('synchronous', !!rows.synchronous?.length);
    use('hiding', context.each(visibleIn(rows)).length < protocol.machines.size);
    use('priorities', context.some(rows.table, hasTree));
    use('folded', !!rows.folded);
  }

  function checkTable(rows: Rows, end?: End): Consistent {
    useRulesOf(rows);
    return (rows.folded ? checkFolded : checkRows)(new Table(context, rows), end);
  }

  function checkCover(claim: Claim, proof: Proof, cover: Cover): void {
    useRulesOf(proof);
    use('by-cases', !!cover.when);
    use('ranks', !isSafety(claim));
    const checked = once(tables, proof, () => checkTable(proof));
    const exits = (): Part[][] => once(stages, proof, () => checkStages(checked, proof));
    if (!isSafety(claim)) return checkReached(checked, exits(), claim, cover);
    const goal = violationsOf(context, claim, cover.parts);
    checked.exclude(cover.when ? narrowed(context, goal, cover.when) : goal);
  }

  function decide(claim: Claim): Unrefuted | Refuted {
    const covers: Cover[] = [];
    for (const proof of certificate.proofs) {
      for (const cover of context.each(proof.covers).filter((cover) => cover.claim === claim.name)) {
        checkCover(claim, proof, cover);
        covers.push(cover);
      }
    }
    if (covers.length > 0) checkCoverage(context, partsOf(context, claim), covers);
    const runs = context.each(certificate.runs).filter((run) => run.claim === claim.name);
    use('run', runs.length > 0);
    const [witness] = runs.map((run) => checkRun(context, claim, run, checkTable));

    if (witness) return { verdict: claim.kind === 'reachable' ? 'proved' : 'refuted', ...witness };
    if (covers.length === 0) return { verdict: 'unknown' };
    if (claim.kind !== 'reachable') return { verdict: 'proved' };
    const state = Object.fromEntries(context.each(protocol.machines).map(([name, { initial }]) => [name, initial[0]]));
    return { verdict: 'refuted', trace: [], end: { state, content: {} } };
  }

  return (claim) => {
    used.clear();
    const [{ name, kind }, result] = [claim, attempt(() => decide(claim))];
    if (!(result instanceof Rejected)) return { name, ...result, kind, rules: RULES.filter((rule) => used.has(rule)) };
    // Many claims may share one large rejection, and each of them prints it.
    context.spend(2 * JSON.stringify(result.rejection).length);
    return { name, verdict: 'rejected', rejection: result.rejection, kind };
  };
}

/** Checks something of a proof once, however many covers rely on it. */
function once<T>(results: Map<Proof, T | Rejected>, proof: Proof, action: () => T): T {
  const result = results.get(proof) ?? attempt(action);
  results.set(proof, result);
  if (result instanceof Rejected) throw result;
  return result;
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
