import certificate from '../../schemas/certificate.schema.json' with { type: 'json' };
import protocol from '../../schemas/protocol.schema.json' with { type: 'json' };

/** The JSON Schemas (draft-07) of the two formats. */
export const protocolSchema: Record<string, unknown> = protocol;
export const certificateSchema: Record<string, unknown> = certificate;
