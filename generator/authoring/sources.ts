// The text of a model and of the files that it imports, and what can be told from that without running it.
import type { Program } from './modules/program.js';
import { isInPackage, isProvided, isRelative, type Resolver } from './modules/resolve.js';
import type { Site } from './site.js';

/** The text of each file by its real path. The model itself comes first. */
export type Sources = Map<string, string>;

/** An import that the text of a file shows, and the real path of the file that it names, if there is one. */
export type Reference = { specifier: string; file: string | undefined };

const LOCAL_IMPORT = /\b(from|import|require)\s*\(?\s*(["'`])(\.\.?(?:\/.*?)?)\2/g;
const IMPORT_STATEMENT =
  /(?:^|[;}])\s*(import\s*|(?:import|export)\b(?!\s+type\b)[\w\s$*,{}]*\bfrom\s*)(["'])(.+?)\2/gm;
const IMPORT_CALL = /(?<![.\w$])(import|require)\(\s*(["'])([^"'\n]+)\2\s*[,)]/g;
const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\[^]|[^`\\])*`/g;
const ASSERTION = /\.assert\(\s*(["'`])([^\\$\n]+?)\1\s*,/g;
const LONGEST_EXCERPT = 12;

const blank = (text: string): string => text.replace(/./g, ' ');
const withoutComments = (text: string): string =>
  text.replace(COMMENT_OR_STRING, (token) => (token.startsWith('/') ? blank(token) : token));

/** The imports that a file spells out. Those within an installed package are not looked for. */
export function referencesOf(importer: string, text: string, resolver: Resolver): Reference[] {
  if (isInPackage(importer) || !/\.[cm]?[jt]sx?$/i.test(importer)) return [];
  const code = withoutComments(text);
  const others = [...code.matchAll(IMPORT_STATEMENT), ...code.matchAll(IMPORT_CALL)].filter(
    ({ 3: specifier }) => !isRelative(specifier) && !isProvided(specifier),
  );
  // A relative path counts in a comment too: a file too many does no harm.
  return [...text.matchAll(LOCAL_IMPORT), ...others].map(({ 1: word, 3: specifier }) => ({
    specifier,
    file: resolver.resolve(specifier, importer, word === 'require' ? 'require' : 'import'),
  }));
}

/**
 * The files that a model has loaded or read, and those that it only names, as for their types. A later look at the text
 * cannot tell the two apart, and must find every file that it sees among these.
 */
export function sourcesOf(program: Program): Sources {
  const sources: Sources = new Map();
  for (const start of program.loaded.keys()) {
    const files = new Set([start]);
    for (const file of files) {
      if (sources.has(file)) continue;
      sources.set(file, program.read(file));
      for (const found of referencesOf(file, sources.get(file)!, program.resolver))
        if (found.file) files.add(found.file);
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
  const [model] = sources.keys();
  for (const [file, text] of sources) {
    if (isInPackage(file) && file !== model) continue;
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
