// The formats, and the one place that decides what a file is: for reading, for folders and for protecting outputs.
import type { ProtocolDocument } from '../../shared/documents.js';
import { fail, InputError } from '../../shared/errors.js';
import { parseJson } from '../../shared/json.js';
import { DEFAULT_LIMITS, type Limits } from '../../shared/limits.js';
import { decodeText, NOT_UNICODE, placeOf } from '../../shared/text.js';
import type { ReadContext, Reading } from './draft.js';
import { type Gist, gistOf } from './gist.js';
import { KMC_WORD } from './kmc/actions.js';
import { importMachines } from './kmc/machines.js';
import { importSessionTypes } from './kmc/session-types.js';
import { NESTED_COMMENTS } from './lexer.js';
import { importScm } from './scm/read.js';
import { importScribble } from './scribble/read.js';
import { SCRIBBLE_COMMENTS } from './scribble/tokens.js';
import { WRITERS } from './writers.js';

export type Format = 'json' | 'kmc-machines' | 'kmc-types' | 'scm' | 'scribble';

/** What a file is. A protocol may be malformed. */
export type Identity =
  | { kind: 'protocol'; format: Format; /** Whether it starts as our own writer's output does. */ exported: boolean }
  | { kind: 'export'; format: string }
  | { kind: 'certificate' | 'table' | 'other' };

/** A format that can be read. `opening` and `signs` are matched against the tokens of a gist, in which W is a word. */
interface Reader {
  format: Format;
  /** How an error names the format to someone whose file has none. */
  title: string;
  /** Extensions that promise this format, whatever the file holds. */
  extensions: string[];
  /** Every well-formed file starts so. The first row that matches reads the file. */
  opening: RegExp;
  /** Phrases that hardly anything else has, by which a malformed file is known. */
  signs: RegExp;
  /** Weaker evidence in the raw text, which is enough in a `.txt` or `.json` file. */
  traces: RegExp[];
  read(text: string, limits: Limits, context: ReadContext): Reading;
}

function phrases(...sources: string[]): RegExp {
  return new RegExp(`(?<![^ ])(?:${sources.join('|').replaceAll('W', KMC_WORD)})`);
}

const TYPE_START = 'W : (\\{ |rec W \\. )*';
const ACTION = 'W [!?] W (< (W )?> )?';

const JSON_READER: Reader = {
  format: 'json',
  title: 'JSON ("{")',
  extensions: [],
  opening: /^[{[]/,
  signs: phrases('(\\{ )?" format " : " fifocert - protocol '),
  traces: [/^\s*[{[]/, /"machines"\s*:/, /"initial"\s*:\s*["[\d]/],
  read: (text, limits) => ({ document: parseJson(text, limits) as ProtocolDocument }),
};

const SCRIBBLE_PREAMBLE = '((module|package|import) [^;]*; )*';
const SCRIBBLE_MODIFIERS = '((aux|explicit|timed|nested) )*';

const SCRIBBLE_READER: Reader = {
  format: 'scribble',
  title: 'Scribble ("global protocol")',
  // Screen savers and the scripts of several tools end in .scr too.
  extensions: ['nuscr'],
  opening: phrases(
    `^((module|package|import) W [.;] |(type|data|sig) < |${SCRIBBLE_MODIFIERS}(global|local|protocol) W )`,
  ),
  signs: phrases(
    `(^${SCRIBBLE_PREAMBLE})?(type|data|sig) < W > " `,
    `(^${SCRIBBLE_PREAMBLE})?${SCRIBBLE_MODIFIERS}((global|local) protocol|global|protocol) W (at W )?(< [^>]*> )?\\( (reliable )?(role|self) `,
    '\\( role W , role W [,)] (role|\\{) ',
  ),
  traces: [/^[ \t]*global protocol \w+ *[(<]/m, /\bfrom \w+ to \w+ *;/],
  read: importScribble,
};

const READERS: Reader[] = [
  JSON_READER,
  {
    format: 'kmc-machines',
    title: 'KMC machines (".outputs")',
    extensions: ['fsm', 'fsa'],
    opening: /^\./,
    signs: phrases('^\\. outputs (?![{,:=])', '(\\. W (W )?)?\\. state graph ', 'W W [!?] W W \\. marking '),
    traces: [/\.outputs\b/],
    read: importMachines,
  },
  {
    format: 'scm',
    title: 'McScM ("scm NAME:")',
    extensions: ['scm'],
    // A machine of a session type could be named scm too.
    opening: /^scm [^:]/,
    signs: phrases(
      'scm (W )?(: )?nb_channels ',
      'nb_channels = W ; (lossy|parameters|automaton) ',
      'automaton W : initial : W (, |state )',
    ),
    traces: [/\bnb_channels\b/],
    read: (text, limits) => importScm(text, limits.depth),
  },
  SCRIBBLE_READER,
  {
    format: 'kmc-types',
    title: 'KMC session types ("NAME:")',
    extensions: [],
    opening: /^[^\s:\0]+ ([.-] \S+ )*: /,
    signs: phrases(
      `${TYPE_START}rec W \\. (\\{ |rec |W [!?] )`,
      `${TYPE_START}${ACTION}(; (rec |\\{ |$)|(; )?(end (W : |[,}] |$)|${ACTION}; ))`,
      `${TYPE_START}(?<peer>W) [!?] (.* )?\\k<peer> : `,
      `${ACTION}; end (W : |[,}] |$)`,
    ),
    traces: [/^[ \t]*[^\s:]+[ \t]*:/m, /[^\s!?] *[!?] *[^\s;!?]{1,1000} *;/],
    read: (text, limits) => importSessionTypes(text, limits.depth),
  },
];

/** What we write and never read: diagrams and other tools' input, reports and test results. */
const EXPORTS: { name: string; signature: RegExp }[] = [
  ...WRITERS.filter(({ name }) => !READERS.some(({ format }) => format === name)),
  { name: 'html', signature: /^<!doctype html>[^]*fifocert/ },
  { name: 'junit', signature: /^<\?xml [^>]*>\s*<testsuites name="fifocert"/ },
];

export const CERTIFICATE_SUFFIX = '.cert.json';

/** Traces count only near the start, since a long enough log has some of everything. */
const TRACED_LENGTH = 2 ** 16;

/** Protocols often have these extensions, and so do other files. */
const USUAL_EXTENSION = /\.(txt|json)$/;

/** Prose, settings, logs and programs. They may quote a protocol, so they are one only if they start as one. */
const QUOTES_PROTOCOLS =
  /^(readme|licen[cs]e|changelog|notice|makefile)(\.txt)?$|\.(md|markdown|rst|adoc|tex|html?|xml|ya?ml|toml|log|diff|patch|sh|py|[cm]?[jt]sx?|go|rs|hs|ml|java|rb|[ch](pp)?)$/i;

/** Reads a text in the format that its opening shows. */
export function read(text: string, limits: Limits, context: ReadContext = {}): Reading & { format: Format } {
  const gist = gistOfAny(text);
  const { unclosed } = gist;
  if (unclosed && unclosed.offset < gist.start) fail(placeOf(text, unclosed.offset), unclosed.message);
  const reader = readerOf(gist);
  if (reader && reader.format !== 'scribble' && context.protocol !== undefined)
    fail('', `--protocol picks one protocol of a Scribble file, but this file is ${reader.title}`);
  if (reader) return { format: reader.format, ...reader.read(text, limits, context) };
  if (gist.tokens === '') fail('1:1', 'the file holds no protocol');
  const titles = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(READERS.map(({ title }) => title));
  const reason = gist.tokens.slice(0, 40).includes('\0') ? NOT_UNICODE : `not a protocol: expected ${titles}`;
  return fail(placeOf(text, gist.start), reason);
}

/**
 * Says what a file is. Whatever `read` accepts is a protocol, and so is what resembles one and is malformed. The name
 * only settles what the content leaves open.
 */
export function identify(input: string | Uint8Array, fileName = ''): Identity {
  const text = decodeText(input);
  const name = baseName(fileName);
  const gist = gistOfAny(text);
  const head = text.slice(0, TRACED_LENGTH);
  const protocol = ({ format }: Reader): Identity => ({
    kind: 'protocol',
    format,
    exported: WRITERS.some((writer) => writer.name === format && writer.signature.test(head)),
  });

  const opened = readerOf(gist);
  // A bracket alone is not enough: a README can start with a link.
  const isJson = /^(\[ )?\{ |^\[ ["[\d]/.test(gist.tokens);
  if (isJson) {
    const declared = declaredFormats(text);
    if (declared.size === 1 && declared.has('certificate')) return { kind: 'certificate' };
    if (declared.size > 0) return protocol(JSON_READER);
  } else if (opened) {
    // The gist takes a heading for a comment, but prose that has one does not start as a protocol.
    const hasHeading = QUOTES_PROTOCOLS.test(name) && /^\s*#/.test(head);
    if ((!hasHeading && gist.tokens.search(opened.signs) === 0) || reads(opened, text)) return protocol(opened);
  }

  if (name.endsWith(CERTIFICATE_SUFFIX)) return { kind: 'certificate' };
  const written = EXPORTS.find(({ signature }) => signature.test(head));
  if (written) return { kind: 'export', format: written.name };
  const resembled =
    (isJson ? [JSON_READER] : READERS).find((reader) => resembles(reader, gist, head, name)) ?? promisedBy(name);
  if (resembled) return protocol(resembled);
  return { kind: name.endsWith('.table') || isTable(head) ? 'table' : 'other' };
}

/** For a file that cannot be read: whether protocols commonly have such a name. */
export function isNamedAsProtocol(fileName: string): boolean {
  const name = baseName(fileName);
  return promisedBy(name) !== undefined || (USUAL_EXTENSION.test(name) && !QUOTES_PROTOCOLS.test(name));
}

/** Whether `identify` could answer otherwise if it saw more of a file than this start. */
export function needsMore(start: Uint8Array): boolean {
  const gist = gistOfAny(decodeText(start));
  return !gist.full || readerOf(gist) !== undefined;
}

const baseName = (fileName: string): string => fileName.split(/[\\/]/).at(-1)!.toLowerCase();

function promisedBy(name: string): Reader | undefined {
  return READERS.find(({ extensions }) => extensions.some((extension) => name.endsWith(`.${extension}`)));
}

/** Scribble has comments of its own. They apply if the text then opens as Scribble, or starts with one that only it has. */
function gistOfAny(text: string): Gist {
  const other = gistOf(text, NESTED_COMMENTS);
  const opened = readerOf(other);
  if (opened && opened !== SCRIBBLE_READER && !other.unclosed) return other;
  const scribble = gistOf(text, SCRIBBLE_COMMENTS);
  return SCRIBBLE_READER.opening.test(scribble.tokens) || other.tokens.startsWith('( * ') ? scribble : other;
}

function readerOf({ tokens }: Gist): Reader | undefined {
  return READERS.find(({ opening }) => opening.test(tokens));
}

/** Whether a text is well-formed, or was so until it passed a limit that can be raised. */
function reads(reader: Reader, text: string): boolean {
  try {
    reader.read(text, DEFAULT_LIMITS, {});
    return true;
  } catch (error) {
    if (error instanceof InputError) return error.limit !== undefined;
    throw error;
  }
}

function resembles({ signs, traces }: Reader, { tokens }: Gist, head: string, name: string): boolean {
  if (QUOTES_PROTOCOLS.test(name)) return false;
  const sign = tokens.search(signs);
  // No format has a quotation mark before its first sign, and a program that holds a protocol does.
  if (sign >= 0 && !/["`]/.test(tokens.slice(0, sign))) return true;
  return USUAL_EXTENSION.test(name) && traces.every((trace) => trace.test(head));
}

/** Each X of a `"format": "fifocert-X"`, which JSON lets stand last, or be written with escapes. */
function declaredFormats(json: string): Set<string> {
  const plain = json.replace(/\\u00([2-7][\da-f])/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  const formats = new Set<string>();
  for (const [, format] of plain.matchAll(/"format"\s*:\s*"fifocert-(\w+)"/g)) formats.add(format);
  return formats;
}

/** A table has a heading and then an entry, or starts with an entry that is a product or the empty set. */
function isTable(head: string): boolean {
  const lines = head.split('\n').flatMap((line) => (/^\s*(#|$)/.test(line) ? [] : line.trim()));
  const entry = lines.findIndex((line) => !/^(proof$|(proof|machines|channel|synchronous)\s)/.test(line));
  if (entry < 0) return lines.length > 0;
  return (entry > 0 ? /:/ : /^[^:]+:\s*(\?$|\{\}$|\[\]|\[[^:,\]]+:)/).test(lines[entry]);
}
