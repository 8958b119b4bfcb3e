// Finds the file that an import names.
import type { createJiti, Jiti } from 'jiti';
import { loadPackage } from '../../support/packages.js';

export const LIBRARY = 'fifocert/model';

/** A package may give different files to the two. */
export type Way = 'import' | 'require';

export const isTypeScript = (file: string): boolean => /\.(ts|mts|cts|tsx)$/i.test(file);
export const isInPackage = (file: string): boolean => /(^|[\\/])node_modules[\\/]/.test(file);
export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** Whether an import names something that is no file of the author's. */
export const isProvided = (specifier: string): boolean =>
  specifier === LIBRARY || process.getBuiltinModule('node:module').isBuiltin(specifier);

/** A jiti that only resolves and strips types. It keeps no cache, which could serve stale or foreign code. */
export function jitiFor(file: string, tsconfigPaths = false): Jiti {
  const jiti = loadPackage<{ createJiti: typeof createJiti }>('jiti');
  return jiti.createJiti(file, { fsCache: false, moduleCache: false, interopDefault: false, tsconfigPaths });
}

export class Resolver {
  private plain?: Jiti;
  private withPaths?: Jiti;

  /** The `tsconfig.json` nearest to the model holds for all its files. */
  constructor(private readonly model: string) {}

  /** The real path of the file that Node takes or, from TypeScript, that `tsc` takes. */
  resolve(specifier: string, importer: string, way: Way): string | undefined {
    if (!isTypeScript(importer)) return this.byNode(specifier, importer, way) ?? this.byPaths(specifier, importer, way);
    const path = process.getBuiltinModule('node:path');
    const isPath = isRelative(specifier) || path.isAbsolute(specifier);
    const namesFile = isPath && !/(^|\/)\.{0,2}$/.test(specifier);
    const found =
      (namesFile ? realFile(`${path.resolve(path.dirname(importer), specifier)}.ts`) : undefined) ??
      this.byPaths(specifier, importer, way) ??
      this.byNode(specifier, importer, way);
    return found && sourceOf(found);
  }

  private byNode(specifier: string, importer: string, way: Way): string | undefined {
    this.plain ??= jitiFor(this.model);
    return lookUp(this.plain, specifier, importer, way);
  }

  private byPaths(specifier: string, importer: string, way: Way): string | undefined {
    if (isRelative(specifier) || isInPackage(importer)) return undefined;
    try {
      this.withPaths ??= jitiFor(this.model, true);
    } catch {
      // A model needs no tsconfig.json, so one that cannot be read only has no paths.
      this.withPaths = jitiFor(this.model);
    }
    return lookUp(this.withPaths, specifier, importer, way);
  }
}

function lookUp(jiti: Jiti, specifier: string, importer: string, way: Way): string | undefined {
  const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('node:url');
  const conditions = ['node', way, 'module-sync'];
  const url = jiti.esmResolve(specifier, { parentURL: pathToFileURL(importer), conditions, try: true });
  return url ? realFile(fileURLToPath(url)) : undefined;
}

/** JavaScript beside TypeScript of the same name is an earlier build of it. */
function sourceOf(file: string): string {
  return isInPackage(file) ? file : (realFile(file.replace(/\.([cm]?)js$/, '.$1ts')) ?? file);
}

export function realFile(path: string): string | undefined {
  const { realpathSync, statSync } = process.getBuiltinModule('node:fs');
  try {
    return statSync(path).isFile() ? realpathSync(path) : undefined;
  } catch {
    return undefined;
  }
}
