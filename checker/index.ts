// The public entry, `fifocert/checker`. It uses no module of Node's and no package.
import { type Certificate, decodeCertificate } from '../shared/certificate.js';
import { inFile } from '../shared/in-file.js';
import { parseJson } from '../shared/json.js';
import { DEFAULT_LIMITS, type Limits } from '../shared/limits.js';
import { decodeProtocol, type Protocol } from '../shared/protocol.js';

export { check, type CheckOptions, type ClaimResult, exitCode } from './check.js';
export type { GlobalState, Obligation, Rejection } from './core/rejection.js';
export * from './describe.js';
export { type CheckerRule, RULES } from './used-rules.js';
export type { CertificateDocument, ProtocolDocument, Step } from '../shared/documents.js';
export { InputError } from '../shared/errors.js';
export { type Certificate, DEFAULT_LIMITS, type Limits, type Protocol };

/** The text or the bytes of a file. */
type Input = string | Uint8Array;

/** Reads a protocol. Throws an InputError that names `file` if it is malformed. */
export function parseProtocol(input: Input, file = 'protocol', limits = DEFAULT_LIMITS): Protocol {
  return inFile(file, () => decodeProtocol(parseJson(input, limits), limits), input);
}

/** Reads a certificate. Throws an InputError that names `file` if it is malformed. */
export function parseCertificate(
  input: Input,
  file = 'certificate',
  limits = DEFAULT_LIMITS,
): Certificate {
  return inFile(file, () => decodeCertificate(parseJson(input, limits)), input);
}
