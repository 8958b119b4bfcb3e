import { selectClaims } from '../../shared/claims.js';
import type { BuiltInClaim } from '../../shared/documents.js';
import { inFile } from '../../shared/errors.js';
import { compile } from '../model/system.js';
import { type ModelLike, toModel } from './model.js';
import { protocolText } from './json-writer.js';
import { withinLimits } from '../automata/limited.js';
import { toDot } from './dot.js';
import { toMermaid } from './mermaid.js';
import { toPromela } from './promela/write.js';
import { toScm } from './scm/write.js';

export type ExportFormat = 'json' | 'dot' | 'mermaid' | 'scm' | 'promela';

export interface ConvertOptions {
  /** The claims to carry over. Default: those of the protocol. */
  claims?: readonly string[];
  /** The capacity of each Promela channel. Default 4. */
  bound?: number;
}

/** Writes a protocol in another format. This is outside the trusted base. */
export function convert(source: ModelLike, format: ExportFormat, options: ConvertOptions = {}): string {
  const { document, protocol, file } = toModel(source);
  const claims = selectClaims(protocol, options.claims);
  if (format === 'json') {
    const chosen = claims.map(
      ({ name }) =>
        document.claims?.find((claim) => typeof claim !== 'string' && claim.name === name) ?? (name as BuiltInClaim),
    );
    return protocolText(options.claims ? { ...document, claims: chosen } : document);
  }
  const system = compile(protocol);
  if (format === 'dot') return toDot(system);
  if (format === 'mermaid') return toMermaid(system);
  if (format === 'scm') return inFile(file, () => toScm(system, claims));
  return withinLimits(file, 60, (store) => toPromela(system, claims, options.bound ?? 4, store));
}
