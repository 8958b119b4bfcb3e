// The last line of an expansion's description, which says how to make the expansion again.
import type { ProtocolDocument } from '../../shared/documents.js';

/** Values for the parameters of a model. */
export type Settings = Record<string, number | boolean | string>;

/** What an import or a read has led to. Both files are given by their paths from the model's folder. */
export interface Target {
  importer: string;
  way: 'import' | 'require' | 'read';
  specifier: string;
  file: string;
}

export interface SourceRecord {
  /** Of the text of the model, and then of each file that it imports or reads, by its path from the model's folder. */
  digests?: Record<string, string>;
  /** For the imports other than plain relative ones, and for the reads through a link. */
  targets?: Target[];
}

export interface Origin extends SourceRecord {
  /** The file name of the model, without its folder. */
  model: string;
  settings: Settings;
}

const NOTICE =
  /^Expanded by fifocert from ("[^/]+?")(?: with (\{.*\}))?\. Edit the model, not this file\. Checksum (\w+)\.(?: Sources (\{.*\})\.)?(?: Targets (\[.*\])\.)?$/;

/** It tells an expansion from a protocol that someone has edited since. It is no protection against forgery. */
function checksum({ name, channels, machines, claims, except }: ProtocolDocument): string {
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
  return hash
    .update(JSON.stringify([name, channels, machines, claims, except]))
    .digest('hex')
    .slice(0, 12);
}

export function withOrigin(
  document: ProtocolDocument,
  { model, settings, digests, targets = [] }: Origin,
): ProtocolDocument {
  const given = Object.keys(settings).length > 0 ? ` with ${JSON.stringify(settings)}` : '';
  const source = `Expanded by fifocert from ${JSON.stringify(model)}${given}.`;
  const texts = digests ? ` Sources ${JSON.stringify(digests)}.` : '';
  const leads = targets.length > 0 ? ` Targets ${JSON.stringify(targets)}.` : '';
  const notice = `${source} Edit the model, not this file. Checksum ${checksum(document)}.${texts}${leads}`;
  return { ...document, description: [document.description, notice].filter(Boolean).join('\n') };
}

/** Whether two expansions differ in no more than where they came from. */
export function sameButForOrigin(first: ProtocolDocument, second: ProtocolDocument): boolean {
  const [a, b] = [first, second].map((document) =>
    JSON.stringify({ ...document, description: document.description?.split('\n').slice(0, -1) }),
  );
  return a === b;
}

const isTarget = ({ importer, way, specifier, file }: Target): boolean =>
  [importer, way, specifier, file].every((part) => typeof part === 'string');

/** What a protocol says of where it came from. It is `intact` unless it has been edited since, or its keys reordered. */
export function noticeOf(document: ProtocolDocument): { origin: Origin; intact: boolean } | undefined {
  const lines = (document.description ?? '').split('\n');
  const at = lines.findLastIndex((line) => NOTICE.test(line));
  if (at < 0) return undefined;
  const [, model, settings = '{}', sum, digests, targets] = NOTICE.exec(lines[at])!;
  try {
    const origin: Origin = {
      model: JSON.parse(model) as string,
      settings: JSON.parse(settings) as Settings,
      ...(digests && { digests: JSON.parse(digests) as Origin['digests'] }),
      ...(targets && { targets: (JSON.parse(targets) as Target[]).filter(isTarget) }),
    };
    return { origin, intact: at === lines.length - 1 && sum === checksum(document) };
  } catch {
    return undefined;
  }
}

/** Where a protocol came from, if it is an expansion that has not been edited. */
export function originOf(document: ProtocolDocument): Origin | undefined {
  const notice = noticeOf(document);
  return notice?.intact ? notice.origin : undefined;
}
