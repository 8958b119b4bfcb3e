// The checker's judgement of a certificate that was made here.
import { check, type ClaimResult, InputError, parseCertificate } from '../../checker/index.js';
import type { CertificateDocument } from '../../shared/documents.js';
import { DEFAULT_LIMITS, type Limits } from '../../shared/limits.js';
import type { Protocol } from '../../shared/protocol.js';
import { restrictTo } from './merge.js';
import { smallestFirst } from './sizes.js';
import { certificateText } from './text.js';

/** The checker's verdict, and for `unknown` how far the search got and what to try. */
export type ProvedClaim = ClaimResult & { note?: string };

export interface ProveResult {
  claims: ProvedClaim[];
  certificate: CertificateDocument;
  /** The bytes that were checked, to be written to a file. */
  text: string;
}

/** A certificate made here that the checker rejects. It is a fault in the generator, never a verdict. */
export class InternalError extends Error {
  constructor(
    message?: string,
    /** The first claim that was rejected. */
    readonly claim?: string,
  ) {
    super(message);
  }
}

type Subject = { file: string; protocol: Protocol };

/** Writes a certificate out and has the checker judge that text, as an auditor's would. */
export function seal(
  model: Subject,
  certificate: CertificateDocument,
  claims?: readonly string[],
  limits = DEFAULT_LIMITS,
): ProveResult {
  const text = certificateText(certificate);
  const file = `the certificate for ${model.file}`;
  const results = check(model.protocol, parseCertificate(text, file, limits), { claims, limits, file });
  for (const result of results) {
    if (result.verdict !== 'rejected') continue;
    const message = `${file} fails its own check of ${result.name}: ${JSON.stringify(result.rejection)}`;
    throw new InternalError(message, result.name);
  }
  return { claims: results, certificate, text };
}

/**
 * Seals a certificate without the claims that the checker cannot accept, each of which gets a note. One that is rejected
 * or malformed is a fault, and is left out only if `onFault` returns.
 */
export function sealAcceptable(
  model: Subject,
  whole: CertificateDocument,
  claims: readonly string[],
  limits: Limits,
  onFault: (fault: Error) => void,
): ProveResult {
  const notes = new Map<string, string>();
  for (let certificate = whole; ;) {
    try {
      const sealed = seal(model, certificate, claims, limits);
      for (const claim of sealed.claims) if (notes.has(claim.name)) claim.note = notes.get(claim.name);
      return sealed;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof InternalError)) throw error;
      const remaining = smallestFirst(certificate);
      // What is past the checker's limits is no proof, and the largest is the likeliest to blame.
      const culprit = error instanceof InternalError ? error.claim : remaining.at(-1);
      if (culprit === undefined || !remaining.includes(culprit)) throw error;
      const limit = error instanceof InputError ? error.limit : undefined;
      if (limit === undefined) onFault(error);
      notes.set(culprit, limit === undefined ? FAULT_NOTE : pastLimitNote(limit, limits));
      certificate = restrictTo(certificate, new Set(remaining.filter((claim) => claim !== culprit)));
    }
  }
}

const FAULT_NOTE = 'the checker does not accept the certificate that was found, which is a fault in fifocert';

function pastLimitNote(limit: keyof Limits, limits: Limits): string {
  const excess = {
    bytes: `is larger than the limit of ${limits.bytes} bytes`,
    depth: `is nested deeper than the limit of ${limits.depth}`,
    work: `needs more than the limit of ${limits.work} steps`,
  }[limit];
  return `the certificate that was found ${excess} (--max-${limit}); try raising that limit`;
}
