import { type Claim, selectClaims } from '../../shared/claims.js';
import type { BuiltInClaim, ProtocolDocument } from '../../shared/documents.js';
import { inFile, InputError, quote } from '../../shared/errors.js';
import { withinLimits } from '../automata/limited.js';
import { compile } from '../model/system.js';
import { DEFAULT_TIMEOUT, validateCall } from '../support/options.js';
import { type ModelLike, toModel } from './model.js';
import { type ExportFormat, WRITERS } from './writers.js';

export type { ExportFormat };

export interface ConvertOptions {
  /** The claims to carry over. Default: those of the protocol. */
  claims?: readonly string[];
  /** The capacity of each Promela channel. Default 4. */
  bound?: number;
  /** Seconds for the whole call, after which it throws an InputError. Default 60. */
  timeout?: number;
  /** Is told when the result is valid, but past what its consumer takes by default. */
  onWarning?: (message: string) => void;
}

export const DEFAULT_BOUND = 4;

/**
 * Writes a protocol in another format. Throws an InputError that names the limit if the format's own tool could not read
 * the result. This is outside the trusted base.
 */
export function convert(source: ModelLike, format: ExportFormat, options: ConvertOptions = {}): string {
  const { bound = DEFAULT_BOUND, timeout = DEFAULT_TIMEOUT, onWarning } = validateCall(source, options);
  const writer = WRITERS.find(({ name }) => name === format);
  if (!writer) {
    const known = WRITERS.map(({ name }) => name).join(', ');
    throw new InputError('format', '', `must be one of ${known}, not ${quote(String(format))}`);
  }
  if (!Number.isSafeInteger(bound) || bound < 1)
    throw new InputError('options.bound', '', 'must be a positive whole number');

  const { document, protocol, file } = toModel(source);
  const claims = selectClaims(protocol, options.claims);
  return withinLimits(file, timeout, () =>
    inFile(file, () =>
      writer.write({
        document: options.claims ? withClaims(document, claims) : document,
        system: compile(protocol),
        claims,
        bound,
        warn: (message) => onWarning?.(message),
      }),
    ),
  );
}

function withClaims(document: ProtocolDocument, claims: Claim[]): ProtocolDocument {
  const own = new Map(document.claims?.map((claim) => [typeof claim === 'string' ? claim : claim.name, claim]));
  return { ...document, claims: claims.map(({ name }) => own.get(name) ?? (name as BuiltInClaim)) };
}
