// How `prove` and `certify` replace a certificate without losing an answer that it still gives.
import type { ClaimResult } from '../../checker/index.js';
import { BUILT_IN_CLAIMS, type CertificateDocument } from '../../shared/documents.js';
import { InputError } from '../../shared/errors.js';
import type { Limits } from '../../shared/limits.js';
import { merge, restrictTo } from '../certificate/merge.js';
import { checkFile, isDecided } from '../certificate/read.js';
import type { Model } from '../formats/model.js';
import { type ProveResult, seal } from '../prove.js';
import { isFile } from './batch/files.js';

/** What an existing certificate is worth. */
export interface OldAnswers {
  /** The claims that it decides, among those of the protocol and the built-in ones. */
  decided: Map<string, ClaimResult>;
  /** Missing if there is no such file, or it is malformed or past a limit. */
  certificate?: CertificateDocument;
  /** Whether it is past a limit, so that nobody knows what it decides. */
  unread: boolean;
  /** The time to keep back for checking its answers again, beside the new ones. */
  seconds: number;
}

/** To be called before the search, which may leave no time. */
export async function readOldAnswers(model: Model, path: string | undefined, limits: Limits): Promise<OldAnswers> {
  const none: OldAnswers = { decided: new Map(), unread: false, seconds: 0 };
  if (path === undefined || !isFile(path)) return none;
  const started = Date.now();
  try {
    const names = [...model.protocol.claims.map(({ name }) => name), ...BUILT_IN_CLAIMS];
    const { certificate, claims } = await checkFile(model, path, names, limits);
    const decided = new Map(claims.filter(isDecided).map((claim) => [claim.name, claim]));
    return { decided, certificate, unread: false, seconds: decided.size > 0 ? (Date.now() - started) / 1000 : 0 };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...none, unread: error.limit !== undefined };
  }
}

/**
 * The text of a certificate with the fresh answers and the old ones to every other claim. If the two cannot share a file,
 * `searchAgain` may find them all anew. Failing that, the text has only the fresh ones and must go `apart`.
 */
export async function keepOldAnswers(
  model: Model,
  old: OldAnswers,
  fresh: ProveResult,
  limits: Limits,
  searchAgain?: (claims: string[]) => Promise<ProveResult>,
): Promise<{ text: string; apart: boolean }> {
  const decided = new Set(fresh.claims.filter(isDecided).map(({ name }) => name));
  const carried = [...old.decided.keys()].filter((name) => !decided.has(name));
  if (!old.certificate || carried.length === 0)
    return { text: fresh.text, apart: old.unread && model.protocol.claims.some(({ name }) => !decided.has(name)) };

  const names = [...carried, ...decided];
  const merged = merge(restrictTo(old.certificate, new Set(carried)), fresh.certificate);
  try {
    const whole = merged ? seal(model, merged, names, limits) : await searchAgain?.(names);
    if (whole?.claims.every(isDecided)) return { text: whole.text, apart: false };
  } catch (error) {
    if (!(error instanceof InputError && error.limit)) throw error;
  }
  return { text: fresh.text, apart: true };
}

/** Where a certificate goes that cannot replace the one at `path`. */
export const besidePath = (path: string): string => `${path}.new`;
