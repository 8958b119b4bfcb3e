// Finds the file that an import names.
import type { createJiti, Jiti } from 'jiti';
import { quote } from '../../../shared/errors.js';
import { loadPackage } from '../../support/packages.js';
import { packageField, realFile, requiredFile } from './files.js';
import { aliasedPaths, type CompilerOptions, compilerOptionsFor } from './tsconfig.js';

export const LIBRARY = 'fifocert/model';

/** A package may give different files to the first two. The last is a path that is given to `readFileSync`. */
export type Way = 'import' | 'require' | 'read';

export const isTypeScript = (file: string): boolean => /\.(ts|mts|cts|tsx)$/i.test(file);
export const isInPackage = (file: string): boolean => /(^|[\\/])node_modules[\\/]/.test(file);
export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** Whether an import names something that is no file of the author's. */
export const isProvided = (specifier: string): boolean =>
  specifier === LIBRARY || process.getBuiltinModule('node:module').isBuiltin(specifier);

/** A jiti that only resolves and strips types. It keeps no cache, which could serve stale or foreign code. */
export function jitiFor(file: string): Jiti {
  const jiti = loadPackage<{ createJiti: typeof createJiti }>('jiti');
  return jiti.createJiti(file, { fsCache: false, moduleCache: false, interopDefault: false, tsconfigPaths: false });
}

export class Resolver {
  private jiti?: Jiti;
  /** The `tsconfig.json` nearest to the model holds for all its files. */
  readonly options: CompilerOptions;

  constructor(private readonly model: string) {
    this.options = compilerOptionsFor(model);
  }

  /** The real path of the file that Node takes or, from TypeScript, that `tsc` takes. */
  resolve(specifier: string, importer: string, way: Way): string | undefined {
    const path = process.getBuiltinModule('node:path');
    if (way === 'read') return realFile(path.resolve(path.dirname(importer), specifier));
    if (isRelative(specifier) || path.isAbsolute(specifier)) return this.byName(specifier, importer, way);
    if (isTypeScript(importer)) return this.byPaths(specifier, importer, way) ?? this.byName(specifier, importer, way);
    return this.byName(specifier, importer, way) ?? this.byPaths(specifier, importer, way);
  }

  /** Why an import may not mean just the file that `resolve` has found for it. */
  objectionTo(specifier: string, importer: string, file: string): string | undefined {
    const mark = /(?<=.)[?#]/.exec(specifier)?.[0];
    if (mark && !file.includes(mark))
      return `${quote(specifier)} asks for a copy of a module; leave out the ${mark} part`;
    if (!isTypeScript(importer)) return undefined;
    const { moduleSuffixes = [] } = this.options;
    const suffix = moduleSuffixes.find((one) => realFile(file.replace(/\.\w+$/, (extension) => one + extension)));
    return suffix ? `by moduleSuffixes, tsc takes another file for ${quote(specifier)} than Node does` : undefined;
  }

  private byName(specifier: string, importer: string, way: Way): string | undefined {
    if (!isTypeScript(importer)) return this.byNode(specifier, importer, way);
    const found = byTsc(specifier, importer) ?? this.byNode(specifier, importer, way);
    return found && (sourceOf(found) ?? found);
  }

  /** Where Node finds nothing, jiti tries more extensions. */
  private byNode(specifier: string, importer: string, way: Way): string | undefined {
    const required = way === 'require' ? requiredFile(specifier, importer) : undefined;
    if (required) return required;
    const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('node:url');
    const conditions = ['node', way, 'module-sync'];
    this.jiti ??= jitiFor(this.model);
    const url = this.jiti.esmResolve(specifier, { parentURL: pathToFileURL(importer), conditions, try: true });
    return url ? realFile(fileURLToPath(url)) : undefined;
  }

  private byPaths(specifier: string, importer: string, way: Way): string | undefined {
    if (isInPackage(importer)) return undefined;
    return aliasedPaths(specifier, this.options)
      .map((path) => this.byName(path, importer, way))
      .find(Boolean);
  }
}

/** The file that `tsc` finds for a path: one with an extension added or changed, or else the index of a folder. */
function byTsc(specifier: string, importer: string): string | undefined {
  const path = process.getBuiltinModule('node:path');
  if (!isRelative(specifier) && !path.isAbsolute(specifier)) return undefined;
  const target = path.resolve(path.dirname(importer), specifier);
  const namesFolder = /(^|\/)\.{0,2}$/.test(specifier);
  const file = namesFolder ? undefined : (sourceOf(target) ?? realFile(target) ?? withExtension(target));
  if (file) return file;
  if (packageField(path.join(target, 'package.json'), 'main')) return requiredFile(`${target}/`, importer);
  return withExtension(path.join(target, 'index'));
}

const withExtension = (stem: string): string | undefined =>
  realFile(`${stem}.ts`) ?? realFile(`${stem}.tsx`) ?? realFile(`${stem}.js`);

/** JavaScript beside TypeScript of the same name is an earlier build of it. */
function sourceOf(file: string): string | undefined {
  const [, stem, kind] = /^(.*)\.([cm]?)jsx?$/.exec(file) ?? [];
  if (stem === undefined || isInPackage(file)) return undefined;
  return realFile(`${stem}.${kind}ts`) ?? realFile(`${stem}.${kind}tsx`);
}

/** Whether an import is a relative path that spells out its file, but for an extension or `index`, through no link. */
export function isPlain(specifier: string, importer: string, file: string): boolean {
  const path = process.getBuiltinModule('node:path');
  const stemOf = (name: string): string => name.replace(/\.([cm]?[jt]sx?|json)$/i, '');
  const target = path.resolve(path.dirname(importer), specifier);
  return isRelative(specifier) && [target, stemOf(target), path.join(target, 'index')].includes(stemOf(file));
}
