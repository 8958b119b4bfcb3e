import { type Certificate, decodeCertificate } from '../shared/certificate.js';
import { type Claim, type ClaimKind, selectClaims } from '../shared/claims.js';
import type { CertificateDocument, Cover, Proof, Rows, Run, Step } from '../shared/documents.js';
import { inFile, InputError, show } from '../shared/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../shared/limits.js';
import type { Protocol } from '../shared/protocol.js';
import { coveredByCases, narrowed } from './by-cases.js';
import { Context } from './context.js';
import { checkFolded, machinesOf } from './folded.js';
import { checkRows, type CheckTable } from './proof.js';
import { checkExits, checkStages } from './ranks.js';
import { type GlobalState, reject, Rejected, type Rejection } from './rejection.js';
import { checkRun } from './run.js';
import { isSafety, partsOf, violationsOf } from './violations.js';

/** All that a certificate offers for one claim. `tables` are those of the covers and of the runs. */
type Offer = { claim: Claim; covers: Cover[]; runs: Run[]; tables: Rows[] };

/** When a verdict rests on each rule. docs/auditing/README.md lists the files of each. */
const NEEDED = {
  run: ({ runs }) => runs.length > 0,
  relations: ({ tables }) => tables.length > 0,
  'by-cases': ({ covers }) => covers.some(({ when }) => when),
  synchronous: ({ tables }) => tables.some(({ synchronous }) => synchronous?.length),
  hiding: ({ tables }, context) => tables.some((rows) => countVisible(context, rows) < context.protocol.machines.size),
  priorities: ({ tables }, context) => tables.some(({ table }) => context.some(table, ([, , tree]) => !!tree)),
  folded: ({ tables }) => tables.some(({ folded }) => folded),
  ranks: ({ claim, covers }) => covers.length > 0 && !isSafety(claim),
} satisfies Record<string, (offer: Offer, context: Context) => boolean>;

export type CheckerRule = keyof typeof NEEDED;
export const RULES: readonly CheckerRule[] = Object.keys(NEEDED) as CheckerRule[];

const countVisible = (context: Context, rows: Rows): number =>
  (rows.folded ? machinesOf(context, rows) : rows.machines).length;

/** What a certificate establishes about one claim, and by which `rules`. */
export type ClaimResult = { name: string; kind?: ClaimKind; rules?: CheckerRule[] } & Verdict;
type Verdict = ({ verdict: 'proved' | 'unknown' } & Partial<Witness>) | ({ verdict: 'refuted' } & Witness) | Failed;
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

function judgeBy(context: Context, allowed: CheckerRule[]): (claim: Claim) => ClaimResult {
  const checkTable: CheckTable = (rows, end) => (rows.folded ? checkFolded : checkRows)(context, rows, end);
  const tableOf = once(checkTable);
  const exitsOf = once((proof) => checkStages(tableOf(proof).table, proof));

  function checkCover(claim: Claim, proof: Proof, cover: Cover): void {
    const checked = tableOf(proof);
    if (!isSafety(claim)) return checkExits(checked, exitsOf(proof), claim, cover);
    const goal = violationsOf(context, claim, cover.parts);
    checked.exclude(cover.when ? narrowed(context, goal, cover.when) : goal);
  }

  function decide(claim: Claim): Omit<ClaimResult, 'name'> & Verdict {
    const namesIt = (item: { claim: string }): boolean => item.claim === claim.name;
    const proofs = context.certificate.proofs.filter(({ covers }) => context.some(covers, namesIt));
    const covers = proofs.flatMap(({ covers }) => covers.filter(namesIt));
    const runs = context.each(context.certificate.runs).filter(namesIt);
    const tables = [...proofs, ...runs.flatMap(({ afterwards = [] }) => (isSafety(claim) ? [] : afterwards))];
    const rules = RULES.filter((rule) => NEEDED[rule]({ claim, covers, runs, tables }, context));
    for (const rule of rules) if (!allowed.includes(rule)) reject('rules', `the certificate rests on the rule ${rule}`);

    for (const proof of proofs) for (const cover of proof.covers.filter(namesIt)) checkCover(claim, proof, cover);
    if (covers.length > 0) checkCoverage(context, partsOf(context, claim), covers);
    const [witness] = runs.map((run) => checkRun(context, claim, run, checkTable));

    if (witness) return { verdict: claim.kind === 'reachable' ? 'proved' : 'refuted', ...witness, rules };
    if (covers.length === 0) return { verdict: 'unknown', rules };
    if (claim.kind !== 'reachable') return { verdict: 'proved', rules };
    // A refutation always has a run. Here it is empty: no run from this initial state, or any other, reaches a match.
    const state = Object.fromEntries(context.names('machine').map((name) => [name, context.starts(name)[0]]));
    return { verdict: 'refuted', trace: [], end: { state, content: {} }, rules };
  }

  return (claim) => {
    const result = attempt(() => decide(claim));
    if (!(result instanceof Rejected)) return { name: claim.name, ...result, kind: claim.kind };
    // Many claims may share one large rejection, and each of them prints it.
    context.spend(2 * JSON.stringify(result.rejection).length);
    return { name: claim.name, verdict: 'rejected', rejection: result.rejection, kind: claim.kind };
  };
}

/** Coverage: each part of the claim is covered outright, or in every state of one machine. */
function checkCoverage(context: Context, all: string[], covers: Cover[]): void {
  const covered = new Set(covers.flatMap(({ parts = all, when }) => (when ? [] : context.each(parts))));
  if (covers.some(({ when }) => when)) for (const part of coveredByCases(context, all, covers)) covered.add(part);
  const open = all.find((part) => !covered.has(part));
  if (open) reject('coverage', `no proofs cover the part ${show(open)} in all states`);
}

/** Checks something of a proof once, however many covers rely on it. */
function once<T>(action: (proof: Proof) => T): (proof: Proof) => T {
  const results = new Map<Proof, T | Rejected>();
  return (proof) => {
    const result = results.get(proof) ?? attempt(() => action(proof));
    results.set(proof, result);
    if (result instanceof Rejected) throw result;
    return result;
  };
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
