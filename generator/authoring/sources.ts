// The text of a model and of the local files that it imports, and what can be told from that without running it.
import { decodeText } from '../../shared/text.js';
import type { Site } from './site.js';

/** The text of each file by its real path. The model itself comes first. */
export type Sources = Map<string, string>;

/** Gives the real path of an imported file, if there is one. */
type Resolve = (specifier: string, importer: string) => string | undefined;

const LOCAL_IMPORT = /\b(?:from|import|require)\s*\(?\s*(["'`])(\.\.?(?:\/.*?)?)\1/g;
const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\[^]|[^`\\])*`/g;
const ASSERTION = /\.assert\(\s*(["'`])([^\\$\n]+?)\1\s*,/g;
const LONGEST_EXCERPT = 12;

const blank = (text: string): string => text.replace(/./g, ' ');
const withoutComments = (text: string): string =>
  text.replace(COMMENT_OR_STRING, (token) => (token.startsWith('/') ? blank(token) : token));

export function sourcesOf(path: string, text: string, resolve: Resolve): Sources {
  const { readFileSync } = process.getBuiltinModule('node:fs');
  const sources: Sources = new Map([[path, text]]);
  for (const [importer, source] of sources) {
    // Comments are searched too: a file too many does no harm, and one too few would hide a change.
    for (const [, , specifier] of source.matchAll(LOCAL_IMPORT)) {
      const file = resolve(specifier, importer);
      if (file && !sources.has(file)) sources.set(file, decodeText(readFileSync(file)));
    }
  }
  return sources;
}

/** The same for any line endings, since a checkout may change them. */
export function digestOf(text: string): string {
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
  return hash.update(text.replaceAll('\r\n', '\n')).digest('hex').slice(0, 12);
}

/** The digest of each file, by its path from the model's folder. */
export function digestsOf(sources: Sources): Record<string, string> {
  const path = process.getBuiltinModule('node:path');
  const [model] = sources.keys();
  return Object.fromEntries(
    Array.from(sources, ([file, text]) => [
      path.relative(path.dirname(model), file).replaceAll(path.sep, '/'),
      digestOf(text),
    ]),
  );
}

/** The assertions whose names are written out. Only the text shows one that is never run. */
export function* writtenAssertions(sources: Sources): Generator<{ name: string; site: Site }> {
  for (const [file, text] of sources) {
    for (const { 2: name, index } of withoutComments(text).matchAll(ASSERTION))
      yield { name, site: { file, line: text.slice(0, index).split('\n').length } };
  }
}

/** The lines from a site to where its brackets close. */
export function excerptAt(sources: Sources, { file, line }: Site): string | undefined {
  const text = sources.get(file);
  if (text === undefined) return undefined;
  const lines = text.split(/\r?\n/).slice(line - 1, line - 1 + LONGEST_EXCERPT);
  const code = lines.join('\n').replace(COMMENT_OR_STRING, blank).split('\n');
  let depth = 0;
  const last = code.findIndex((part) => (depth += part.split('(').length - part.split(')').length) <= 0);
  const shown = last < 0 ? [...lines, '...'] : lines.slice(0, last + 1);
  const indent = new RegExp(`^\\s{0,${shown[0].length - shown[0].trimStart().length}}`);
  return shown.map((part) => part.replace(indent, '')).join('\n');
}
