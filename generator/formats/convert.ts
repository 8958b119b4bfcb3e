import { selectClaims } from '../../shared/claims.js';
import { InputError, quote } from '../../shared/errors.js';
import { inFile } from '../../shared/in-file.js';
import { withinLimits } from '../sets/limited.js';
import { compile } from '../semantics/system.js';
import { DEFAULT_TIMEOUT, validateCall } from '../support/options.js';
import { describeLeftOut, expressible, nameOf, withClaims } from './chosen-claims.js';
import { type ModelLike, toModel } from './model.js';
import { type ExportFormat, WRITERS } from './writers.js';

export type { ExportFormat };

export interface ConvertOptions {
  /** The claims to carry over. Default: those of the protocol. */
  claims?: readonly string[];
  /** Adds the six default claims, as far as the format can express them. */
  all?: boolean;
  /** The capacity of each Promela channel that declares none. Default 4. */
  bound?: number;
  /** Seconds for the whole call, after which it throws an InputError. Default 60. */
  timeout?: number;
  /** Is told when the result is valid, but leaves a default claim out, or is past what its consumer takes by default. */
  onWarning?: (message: string) => void;
}

export const DEFAULT_BOUND = 4;

/**
 * Writes a protocol in another format. Throws an InputError that names the limit if the format's own tool could not read
 * the result, or the claim or channel that it cannot express. This is outside the trusted base.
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
  const selected = selectClaims(protocol, options.claims, options.all);
  const named = new Set(options.claims?.length ? options.claims : document.claims?.map(nameOf));
  const warn = (message: string): void => onWarning?.(message);
  return withinLimits(file, timeout, () =>
    inFile(file, () => {
      const { kept: claims, leftOut } = expressible(selected, named, writer.obstacle);
      const chosen =
        format === 'json' && (options.claims?.length || options.all) ? withClaims(document, claims) : document;
      const text = writer.write({ document: chosen, system: compile(protocol), claims, leftOut, bound, warn });
      if (leftOut.length > 0) warn(`claims ${describeLeftOut(leftOut)}`);
      return text;
    }),
  );
}
