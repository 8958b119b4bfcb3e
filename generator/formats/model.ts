import type { ProtocolDocument } from '../../shared/documents.js';
import { fail } from '../../shared/errors.js';
import { inFile } from '../../shared/in-file.js';
import { DEFAULT_LIMITS, type Limits } from '../../shared/limits.js';
import { decodeProtocol, type Protocol } from '../../shared/protocol.js';
import { readFile } from '../../shared/read-file.js';
import { decodeText } from '../../shared/text.js';
import type { Authored } from './authored.js';
import type { Reading, ReadOptions } from './draft.js';
import type { LabelledProtocol } from './labels.js';
import { lineFinder } from './lines.js';
import { type Format, read } from './registry.js';

export type { Format, ReadOptions };

/** A validated protocol, with where it came from. */
export interface Model {
  file: string;
  format: Format;
  document: ProtocolDocument;
  protocol: LabelledProtocol;
  /** What the reader passed over, or read otherwise than the format's own tool does. */
  warnings?: { message: string; line: number }[];
  /** The decoded text of the file and, for an imported one, the offset of each move in it. */
  text?: string;
  offsets?: Reading['offsets'];
  /** For the expansion of a TypeScript model, what ties it to its source. */
  authored?: Authored;
}

/** A model, or a protocol built in code. */
export type ModelLike = Model | ProtocolDocument;

/** Reads a protocol in any supported format, from a file or, for `-`, from standard input. */
export async function load(path: string, limits: Limits = DEFAULT_LIMITS, options: ReadOptions = {}): Promise<Model> {
  return parse(await readFile(path, limits.bytes), path, limits, options);
}

/** Reads the text or the bytes of a protocol. The format is told by the content. Throws an InputError. */
export function parse(
  input: string | Uint8Array,
  file = 'protocol',
  limits: Limits = DEFAULT_LIMITS,
  options: ReadOptions = {},
): Model {
  return inFile(file, () => {
    if (input.length > limits.bytes) fail('', `larger than the limit of ${limits.bytes} bytes (--max-bytes)`, 'bytes');
    const text = decodeText(input);
    const { format, document, offsets, remarks = [], labels } = read(text, limits, { ...options, file });
    const decode = (): Protocol => decodeProtocol(document, limits);
    const protocol = { ...inFile(file, decode, format === 'json' ? text : undefined), ...(labels && { labels }) };
    const lineAt = lineFinder(text);
    const warnings = remarks
      .toSorted((a, b) => a.offset - b.offset)
      .map(({ message, offset }) => ({ message, line: lineAt(offset) }));
    return { file, format, document, protocol, text, offsets, warnings };
  });
}

export function toModel(source: ModelLike): Model {
  if ('protocol' in source && 'document' in source) return source;
  return {
    file: 'protocol',
    format: 'json',
    document: source,
    protocol: inFile('protocol', () => decodeProtocol(source)),
  };
}
