import type { Claim } from '../../../shared/claims.js';
import { followsRule } from '../../certificate/merge.js';
import { isDecided, undecided } from '../../certificate/read.js';
import { seal } from '../../certificate/seal.js';
import { EMPTY_CERTIFICATE } from '../../certificate/text.js';
import { askedClaims, withStops } from '../../formats/asked-claims.js';
import type { Model } from '../../formats/model.js';
import {
  type ProvedClaim,
  type ProveOptions,
  type ProveResult,
  proveSelected,
  type ProveStats,
  requireHintFits,
} from '../../prove.js';
import type { Outcome } from '../../render/outcome.js';
import { loadTable } from '../../tables/parse.js';
import type { NewExpansion } from '../expansion.js';
import { keepOldAnswers, type Merged } from '../old-answers.js';
import type { Session } from '../runner/messages.js';
import type { Job } from './job.js';
import { Saver, type ToSave } from './saver.js';

const STILL_DECIDED = 'the existing certificate decides it, and keeps doing so';

/** A protocol to prove, with the expansion to save if it comes from a TypeScript model. */
export interface Subject {
  model: Model;
  expansion?: NewExpansion;
}

/**
 * Proves one file, and saves its certificate whenever there are new verdicts. Each time, the session is left what is to be
 * reported if the work is ended from outside. `outcomeOf` puts verdicts into words.
 */
export async function proveFile(
  job: Job,
  { model, expansion }: Subject,
  selected: Claim[],
  session: Session,
  outcomeOf: (verdicts: ProvedClaim[]) => Outcome,
): Promise<Outcome> {
  const { file, limits, rule = 'auto', threads } = job;
  const { signal, onProgress } = session;
  const asked = selected.map(({ name }) => name);
  const results = new Map<string, ProvedClaim>();
  const faults = new Set<string>();
  let stats: ProveStats | undefined;
  function outcome(): Outcome {
    const described = outcomeOf(selected.map(({ name, kind }) => results.get(name) ?? undecided(name, kind)));
    const warnings = Array.from(faults, (message) => ({ message, file }));
    return { ...described, stats, warnings: [...warnings, ...described.warnings] };
  }
  await session.leave({ outcome: outcome() });
  const saver = new Saver(job, model, expansion);
  // A hint that takes too long to read is ended by the runner, which leaves the claims unknown.
  const hint = job.hint === undefined ? undefined : await loadTable(job.hint, model, limits, Infinity);
  requireHintFits(model, rule, hint);

  const old = await saver.readOld();
  const machines = model.protocol.machines.size;
  const goodEnough = (name: string): boolean =>
    old.decided.has(name) && followsRule(old.certificate!, name, rule, machines);
  for (const name of job.update ? asked.filter(goodEnough) : []) results.set(name, old.decided.get(name)!);
  const wanted = selected.filter(({ name }) => !results.has(name));
  if (wanted.length === 0) {
    if (old.mayStay) return saver.write(outcome(), 'kept');
    // The old certificate is for another expansion, but hands on the answers that hold for this one too.
    return saver.write(outcome(), await keepOldAnswers(model, old, seal(model, EMPTY_CERTIFICATE, asked), limits));
  }
  await session.leave(saver.begin(outcome()));

  const search = (claims: Claim[], more: ProveOptions = {}): Promise<ProveResult> => {
    const timeout = Math.max(0, session.left() - old.seconds);
    const onWarning = (message: string): void => void faults.add(message);
    return proveSelected(model, claims, {
      rule,
      hint,
      threads,
      limits,
      signal,
      onProgress,
      onWarning,
      timeout,
      ...more,
    });
  };
  let latest: { text: string; certificate: Merged } | undefined;
  /** Takes in the verdicts of a search, and gives the certificate that has them and the old ones. */
  async function take(fresh: ProveResult, searchAgain?: (names: string[]) => Promise<ProveResult>): Promise<ToSave> {
    for (const claim of fresh.claims) {
      const isStillDecided = claim.note !== undefined && old.decided.has(claim.name);
      results.set(claim.name, isStillDecided ? { ...claim, note: `${claim.note}; ${STILL_DECIDED}` } : claim);
    }
    const decided = fresh.claims.filter(isDecided).map(({ name }) => name);
    if (old.mayStay && decided.length < wanted.length && decided.every(goodEnough)) return 'kept';
    // What the last checkpoint made need not be checked and written again.
    if (latest?.text === fresh.text && !latest.certificate.apart) return latest.certificate;
    latest = { text: fresh.text, certificate: await keepOldAnswers(model, old, fresh, limits, searchAgain) };
    return latest.certificate;
  }
  async function onVerdicts(fresh: ProveResult): Promise<void> {
    const certificate = await take(fresh);
    await session.leave(saver.checkpoint(outcome(), certificate));
  }
  function onStats(measured: ProveStats): void {
    if (job.stats) stats = measured;
  }
  const fresh = await search(withStops(model, wanted), { onFound: () => session.askTimeToSave(), onVerdicts, onStats });
  const certificate = await take(fresh, (claims) => search(askedClaims(model, { claims })));
  return saver.write(outcome(), certificate);
}
