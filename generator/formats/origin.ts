// The last line of an expansion's description, which says how to make the expansion again.
import type { ProtocolDocument } from '../../shared/documents.js';

/** Values for the parameters of a model. */
export type Settings = Record<string, number | boolean | string>;

/** The file name of a model, without its folder, and the settings that it was given. */
export type Origin = { model: string; settings: Settings };

const NOTICE =
  /^Expanded by fifocert from ("[^/]+?")(?: with (\{.*\}))?\. Edit the model, not this file\. Checksum (\w+)\.$/;

/** It tells an expansion from a protocol that someone has edited since. It is no protection against forgery. */
function checksum({ name, channels, machines, claims, except }: ProtocolDocument): string {
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
  return hash
    .update(JSON.stringify([name, channels, machines, claims, except]))
    .digest('hex')
    .slice(0, 12);
}

export function withOrigin(document: ProtocolDocument, { model, settings }: Origin): ProtocolDocument {
  const given = Object.keys(settings).length > 0 ? ` with ${JSON.stringify(settings)}` : '';
  const source = `Expanded by fifocert from ${JSON.stringify(model)}${given}.`;
  const notice = `${source} Edit the model, not this file. Checksum ${checksum(document)}.`;
  return { ...document, description: [document.description, notice].filter(Boolean).join('\n') };
}

/** Where a protocol came from, if it is an expansion that has not been edited. */
export function originOf(document: ProtocolDocument): Origin | undefined {
  const { description = '' } = document;
  const [, model, settings = '{}', sum] = NOTICE.exec(description.slice(description.lastIndexOf('\n') + 1)) ?? [];
  if (!model || sum !== checksum(document)) return undefined;
  try {
    return { model: JSON.parse(model) as string, settings: JSON.parse(settings) as Settings };
  } catch {
    return undefined;
  }
}
