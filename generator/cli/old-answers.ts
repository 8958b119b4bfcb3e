// How `prove` and `certify` replace a certificate without losing an answer that it still gives.
import type { ClaimResult } from '../../checker/index.js';
import { BUILT_IN_CLAIMS, type CertificateDocument } from '../../shared/documents.js';
import { InputError } from '../../shared/errors.js';
import type { Limits } from '../../shared/limits.js';
import { decodeText } from '../../shared/text.js';
import { merge, restrictTo } from '../certificate/merge.js';
import { checkFile, isDecided } from '../certificate/read.js';
import { type ProveResult, seal } from '../certificate/seal.js';
import type { Model } from '../formats/model.js';
import { isFile } from './batch/files.js';

/** What an existing certificate is worth. */
export interface OldAnswers {
  /** The claims that it decides, among those of the protocol and the built-in ones. */
  decided: Map<string, ClaimResult>;
  /** Missing if there is no such file, or it is malformed or past a limit. */
  certificate?: CertificateDocument;
  /** Its text, if it has a `certificate`. */
  text?: string;
  /** Whether there is a file that may stay. One that was made for another expansion of a model must give way. */
  mayStay: boolean;
  /** Whether it is past a limit, so that nobody knows what it decides. */
  unread: boolean;
  /** The time to keep back for checking its answers again, beside the new ones. */
  seconds: number;
}

export const NO_ANSWERS: OldAnswers = { decided: new Map(), mayStay: false, unread: false, seconds: 0 };

/** The text of a certificate, and whether it has to go beside the old one. */
export interface Merged {
  text: string;
  apart: boolean;
}

/** To be called before the search, which may leave no time. `replaced` says that the protocol's file is about to change. */
export async function readOldAnswers(
  model: Model,
  path: string | undefined,
  limits: Limits,
  replaced = false,
): Promise<OldAnswers> {
  if (path === undefined || !isFile(path)) return NO_ANSWERS;
  const started = Date.now();
  try {
    const names = [...model.protocol.claims.map(({ name }) => name), ...BUILT_IN_CLAIMS];
    const { bytes, certificate, claims } = await checkFile(model, path, names, limits);
    const decided = new Map(claims.filter(isDecided).map((claim) => [claim.name, claim]));
    const mayStay = !replaced || claims.every(({ verdict }) => verdict !== 'rejected');
    const seconds = decided.size > 0 ? (Date.now() - started) / 1000 : 0;
    return { decided, certificate, text: decodeText(bytes), mayStay, unread: false, seconds };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...NO_ANSWERS, mayStay: !replaced, unread: error.limit !== undefined };
  }
}

/**
 * The text of a certificate with the fresh answers and the old ones to every other claim. If the two cannot share a file,
 * `searchAgain` may find them all anew. Failing that, the text has only the fresh ones and must go `apart`,
 * unless the old file has to give way.
 */
export async function keepOldAnswers(
  model: Model,
  old: OldAnswers,
  fresh: ProveResult,
  limits: Limits,
  searchAgain?: (claims: string[]) => Promise<ProveResult>,
): Promise<Merged> {
  const decided = new Set(fresh.claims.filter(isDecided).map(({ name }) => name));
  const carried = [...old.decided.keys()].filter((name) => !decided.has(name));
  if (!old.certificate || carried.length === 0) {
    const mayKnowMore = old.unread && model.protocol.claims.some(({ name }) => !decided.has(name));
    return { text: fresh.text, apart: old.mayStay && mayKnowMore };
  }

  const names = [...carried, ...decided];
  const merged = merge(restrictTo(old.certificate, new Set(carried)), fresh.certificate);
  try {
    const whole = merged ? seal(model, merged, names, limits) : await searchAgain?.(names);
    if (whole?.claims.every(isDecided)) return { text: whole.text, apart: false };
  } catch (error) {
    if (!(error instanceof InputError && error.limit)) throw error;
  }
  return { text: fresh.text, apart: old.mayStay };
}

/** Where a certificate goes that cannot replace the one at `path`. */
export const besidePath = (path: string): string => `${path}.new`;
