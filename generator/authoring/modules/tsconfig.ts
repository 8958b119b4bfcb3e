// Reads the options that a model's `tsconfig.json` gives to `tsc`.
import type { parse } from 'jsonc-parser';
import { loadPackage } from '../../support/packages.js';
import { nearestFile, requiredFile } from './files.js';

/** The options that count. Their paths are absolute. */
export interface CompilerOptions {
  baseUrl?: string;
  paths?: Record<string, string[]>;
  /** The folder of the file that gives `paths`. */
  pathsFolder?: string;
  moduleSuffixes?: string[];
  experimentalDecorators?: boolean;
  useDefineForClassFields?: boolean;
  target?: string;
}

type Config = { extends?: string | string[]; compilerOptions?: CompilerOptions };

/** A model needs no `tsconfig.json`, so one that cannot be read only gives no options. */
export function compilerOptionsFor(model: string): CompilerOptions {
  const file = nearestFile('tsconfig.json', model);
  try {
    return file ? optionsIn(file, process.getBuiltinModule('node:path').dirname(file)) : {};
  } catch {
    return {};
  }
}

/** As for `tsc`, a file's own options hold even if a file that it extends is missing. */
function optionsIn(file: string, project: string): CompilerOptions {
  const path = process.getBuiltinModule('node:path');
  const written = process.getBuiltinModule('node:fs').readFileSync(file, 'utf8');
  const text = written.replaceAll('${configDir}', () => JSON.stringify(project).slice(1, -1));
  const config = (loadPackage<{ parse: typeof parse }>('jsonc-parser').parse(text) ?? {}) as Config;

  const own = { ...config.compilerOptions };
  if (own.baseUrl) own.baseUrl = path.resolve(path.dirname(file), own.baseUrl);
  if (own.paths) own.pathsFolder = path.dirname(file);
  const bases = [config.extends ?? []].flat().flatMap((name) => baseNamed(name, file) ?? []);
  return Object.assign({}, ...bases.map((base) => optionsIn(base, project)), own) as CompilerOptions;
}

function baseNamed(name: string, config: string): string | undefined {
  const files = [name, `${name}.json`, `${name}/tsconfig.json`].map((one) => requiredFile(one, config));
  return files.find((file) => file?.endsWith('.json'));
}

/** The paths that a name may stand for, in the order to try them. An exact pattern wins, and then the longest prefix. */
export function aliasedPaths(specifier: string, { baseUrl, paths, pathsFolder }: CompilerOptions): string[] {
  const path = process.getBuiltinModule('node:path');
  const matches = Object.keys(paths ?? {}).filter((pattern) => starIn(specifier, pattern) !== undefined);
  const [longest] = matches.sort((a, b) => b.indexOf('*') - a.indexOf('*'));
  const pattern = matches.includes(specifier) ? specifier : longest;
  if (pattern === undefined) return baseUrl ? [path.resolve(baseUrl, specifier)] : [];
  const targets = paths![pattern].map((target) => target.replace('*', () => starIn(specifier, pattern)!));
  return targets.map((target) => path.resolve(baseUrl ?? pathsFolder!, target));
}

/** What the `*` of a pattern stands for, if the name fits the pattern. */
function starIn(specifier: string, pattern: string): string | undefined {
  if (!pattern.includes('*')) return pattern === specifier ? '' : undefined;
  const [prefix, suffix] = pattern.split('*');
  const rest = specifier.slice(prefix.length);
  return specifier.startsWith(prefix) && rest.endsWith(suffix) ? rest.slice(0, rest.length - suffix.length) : undefined;
}

/** Whether `tsc` makes a field of a class that is declared without a value. */
export function definesFields({ useDefineForClassFields, target }: CompilerOptions): boolean {
  return useDefineForClassFields ?? !/^es([356]|201\d|202[01])$/i.test(target ?? '');
}
