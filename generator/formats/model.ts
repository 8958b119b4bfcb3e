import type { ProtocolDocument } from '../../shared/documents.js';
import { fail, inFile } from '../../shared/errors.js';
import { parseJson } from '../../shared/json.js';
import { DEFAULT_LIMITS, type Limits } from '../../shared/limits.js';
import { decodeProtocol, type Protocol } from '../../shared/protocol.js';
import { readFile } from '../../shared/read-file.js';
import { decodeText, NOT_UNICODE, placeOf } from '../../shared/text.js';
import type { Imported } from './draft.js';
import { importMachines, importSessionTypes } from './kmc/read.js';
import { importScm } from './scm/read.js';

export type Format = 'json' | 'kmc-machines' | 'kmc-types' | 'scm';

/** A validated protocol, with where it came from. */
export interface Model {
  file: string;
  format: Format;
  document: ProtocolDocument;
  protocol: Protocol;
  /** The decoded text of the file and, for an imported one, the offset of each move in it. */
  text?: string;
  offsets?: Imported['offsets'];
}

/** A model, or a protocol built in code. */
export type ModelLike = Model | ProtocolDocument;

/** Reads a protocol in any supported format, from a file or, for `-`, from standard input. */
export async function load(path: string, limits: Limits = DEFAULT_LIMITS): Promise<Model> {
  return parse(await readFile(path, limits.bytes), path, limits);
}

/** Reads the text or the bytes of a protocol. The format is told by the content. Throws an InputError. */
export function parse(input: string | Uint8Array, file = 'protocol', limits: Limits = DEFAULT_LIMITS): Model {
  return inFile(file, () => {
    if (input.length > limits.bytes) fail('', `larger than the limit of ${limits.bytes} bytes (--max-bytes)`);
    const text = decodeText(input);
    const format = detect(text);
    if (format === 'json') {
      const document = parseJson(text, limits) as ProtocolDocument;
      return { file, format, document, protocol: decodeProtocol(document, limits), text };
    }
    const importer = { scm: importScm, 'kmc-machines': importMachines, 'kmc-types': importSessionTypes }[format];
    const { document, offsets } = importer(text, limits.depth);
    return { file, format, document, protocol: decodeProtocol(document, limits), text, offsets };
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

function detect(text: string): Format {
  const start = skipComments(text);
  const opening = text.slice(start, start + 2000);
  if (/^[{[]/.test(opening)) return 'json';
  if (opening.startsWith('.')) return 'kmc-machines';
  // `scm NAME :`, or `scm` with a comment after it; a session type's machine could be named scm too.
  if (/^scm(\s+[^\s:]|\/)/.test(opening)) return 'scm';
  if (/^[^\s:\0\ufffd]+\s*(:|--|\/\*)/.test(opening)) return 'kmc-types';
  if (start === text.length) return fail('1:1', 'the file holds no protocol');
  if (/[\0\ufffd]/.test(opening.slice(0, 20))) return fail(placeOf(text, start), NOT_UNICODE);
  return fail(
    placeOf(text, start),
    'not a protocol: expected JSON ("{"), KMC machines (".outputs"), KMC session types ("NAME:") or McScM ("scm NAME:")',
  );
}

/** The offset of the first text outside the comments of any of the formats. */
function skipComments(text: string): number {
  const blank = /\s+|(?:--|\/\/|#).*/y;
  for (let at = 0; ;) {
    blank.lastIndex = at;
    if (blank.test(text)) at = blank.lastIndex;
    else if (!text.startsWith('/*', at)) return at;
    else {
      // McScM's comments nest and KMC's do not: an inner opening counts only if the file goes on to close it.
      const marks = /\/\*|\*\//g;
      marks.lastIndex = at + 2;
      let depth = 1;
      for (let mark; depth > 0 && (mark = marks.exec(text));) depth += mark[0] === '/*' ? 1 : -1;
      const flat = text.indexOf('*/', at + 2);
      if (flat < 0) fail(placeOf(text, at), 'this comment is never closed');
      if (depth > 0) return flat + 2 + /^\s*/.exec(text.slice(flat + 2))![0].length;
      at = marks.lastIndex;
    }
  }
}
