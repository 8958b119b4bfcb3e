// The public entry, `fifocert/checker`. It uses no Node built-in and no package.
import { type Certificate, decodeCertificate } from '../shared/certificate.js';
import { inFile } from '../shared/errors.js';
import { parseJson, withLines } from '../shared/json.js';
import { DEFAULT_LIMITS, type Limits } from '../shared/limits.js';
import { decodeProtocol, type Protocol } from '../shared/protocol.js';

export { check, type CheckerRule, type CheckOptions, type ClaimResult, exitCode, RULES } from './check.js';
export * from './describe.js';
export * from './describe-state.js';
export type { GlobalState, Obligation, Rejection } from './rejection.js';
export type { CertificateDocument, ProtocolDocument, Step } from '../shared/documents.js';
export { InputError } from '../shared/errors.js';
export { type Certificate, DEFAULT_LIMITS, type Limits, type Protocol };

/** Reads the text or the bytes of a protocol file. Throws an InputError that names `file` if it is malformed. */
export function parseProtocol(input: string | Uint8Array, file = 'protocol', limits = DEFAULT_LIMITS): Protocol {
  return inFile(file, () => withLines(input, () => decodeProtocol(parseJson(input, limits), limits)));
}

/** Reads the text or the bytes of a certificate file. Throws an InputError that names `file` if it is malformed. */
export function parseCertificate(
  input: string | Uint8Array,
  file = 'certificate',
  limits = DEFAULT_LIMITS,
): Certificate {
  return inFile(file, () => withLines(input, () => decodeCertificate(parseJson(input, limits))));
}
