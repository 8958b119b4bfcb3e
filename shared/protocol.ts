// From a parsed protocol file to a protocol in which every name is defined.
import { validateProtocol } from '../schemas/validators.js';
import { type Claim, decodeClaims } from './claims.js';
import type { ProtocolDocument } from './documents.js';
import { DEFAULT_LIMITS } from './limits.js';
import { decodeSystem, type System } from './machines.js';
import { complain } from './schema-faults.js';

export type { Channel, Machine } from './machines.js';

/** A validated protocol. */
export type Protocol = System & { claims: Claim[] };

/** Throws an InputError if the file is malformed. */
export function decodeProtocol(value: unknown, limits = DEFAULT_LIMITS): Protocol {
  if (!validateProtocol(value)) complain(validateProtocol.errors);
  const document = value as ProtocolDocument;
  const system = decodeSystem(document);
  return { ...system, claims: decodeClaims(document, system, limits.depth) };
}
