// The public entry, `fifocert/checker`. It uses no Node built-in and no package.
import { type Certificate, decodeCertificate } from '../shared/certificate.js';
import { inFile } from '../shared/errors.js';
import { parseJson } from '../shared/json.js';
import { DEFAULT_LIMITS, type Limits } from '../shared/limits.js';
import { decodeProtocol, type Protocol } from '../shared/protocol.js';

export { check, type CheckerRule, type CheckOptions, type ClaimResult, exitCode, RULES } from './check.js';
export * from './describe.js';
export { describeContent, describeState, describeStep } from './rejection.js';
export type { GlobalState, Obligation, Rejection } from './rejection.js';
export type { CertificateDocument, ProtocolDocument, Step } from '../shared/documents.js';
export { InputError } from '../shared/errors.js';
export { type Certificate, DEFAULT_LIMITS, type Limits, type Protocol };

type Input = string | Uint8Array;

/** Reads the text or the bytes of a protocol file. Throws an InputError that names `file` if it is malformed. */
export function parseProtocol(input: Input, file = 'protocol', limits = DEFAULT_LIMITS): Protocol {
  return inFile(file, () => decodeProtocol(parseJson(input, limits), limits), input);
}

/** Reads the text or the bytes of a certificate file. Throws an InputError that names `file` if it is malformed. */
export function parseCertificate(input: Input, file = 'certificate', limits = DEFAULT_LIMITS): Certificate {
  return inFile(file, () => decodeCertificate(parseJson(input, limits)), input);
}
