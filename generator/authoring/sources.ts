// The text of a model and of the files that it imports, and what can be told from that without running it.
import type { SourceRecord } from '../formats/origin.js';
import { pathFrom } from './modules/files.js';
import type { Lead, Program, Sources } from './modules/program.js';
import { isInPackage, isPlain, isProvided, isRelative, type Way } from './modules/resolve.js';
import type { Site } from './site.js';

/** An import that the text of a file shows. */
export type Reference = { specifier: string; way: Way };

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
export function referencesOf(importer: string, text: string): Reference[] {
  if (isInPackage(importer) || !/\.[cm]?[jt]sx?$/i.test(importer)) return [];
  const code = withoutComments(text);
  const withoutStrings = text.replace(COMMENT_OR_STRING, blank);
  const others = [...code.matchAll(IMPORT_STATEMENT), ...code.matchAll(IMPORT_CALL)]
    .filter(({ 0: whole, index }) => /import|export|require/.test(withoutStrings.slice(index, index + whole.length)))
    .filter(({ 3: specifier }) => !isRelative(specifier) && !isProvided(specifier));
  const isCommonJs = /\.cts$/i.test(importer);
  // A relative path counts in a comment too: a file too many does no harm.
  return [...text.matchAll(LOCAL_IMPORT), ...others].map(({ 1: word, 3: specifier }) => ({
    specifier,
    way: word === 'require' || isCommonJs ? 'require' : 'import',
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
      for (const { specifier, way } of referencesOf(file, sources.get(file)!)) {
        const found = program.follow(specifier, file, way);
        if (found) files.add(found);
      }
    }
  }
  return sources;
}

/** The digest of each source, and the target of each import or read that a later look at the text could not tell. */
export function recordOf(program: Program, sources: Sources): SourceRecord {
  const relative = (file: string): string => pathFrom(program.entry, file);
  const digests = Object.fromEntries(
    Array.from(sources.keys(), (file) => [relative(file), program.digests.get(file)!]),
  );
  const targets = [...program.leads.values()]
    .filter((lead) => !isEvident(lead, sources))
    .map(({ importer, way, specifier, file }) => ({
      importer: relative(importer),
      way,
      specifier,
      file: relative(file),
    }));
  return { digests, targets };
}

/** A read is evident if it goes through no link, and an import if it is plain and is not computed by the author. */
function isEvident({ importer, way, specifier, file }: Lead, sources: Sources): boolean {
  if (way === 'read') return specifier === pathFrom(importer, file);
  if (!isPlain(specifier, importer, file)) return false;
  const written = referencesOf(importer, sources.get(importer) ?? '');
  return isInPackage(importer) || written.some((reference) => reference.specifier === specifier);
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
