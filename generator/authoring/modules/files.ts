// Paths, and questions to the file system, which are answered with `undefined` where there is no such file.

/** The path of a file from the folder of the model, which is the same on every system. */
export function pathFrom(model: string, file: string): string {
  const path = process.getBuiltinModule('node:path');
  return path.relative(path.dirname(model), file).replaceAll(path.sep, '/');
}

export function realFile(path: string): string | undefined {
  const { realpathSync, statSync } = process.getBuiltinModule('node:fs');
  try {
    return statSync(path).isFile() ? realpathSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** The file that Node's own `require` takes. */
export function requiredFile(specifier: string, importer: string): string | undefined {
  try {
    return realFile(process.getBuiltinModule('node:module').createRequire(importer).resolve(specifier));
  } catch {
    return undefined;
  }
}

/** Looks beside a file, and then in the folders above it, but not beyond the installed package that holds it. */
export function nearestFile(name: string, start: string): string | undefined {
  const path = process.getBuiltinModule('node:path');
  const folder = path.dirname(start);
  if (folder === start || path.basename(folder) === 'node_modules') return undefined;
  const file = path.join(folder, name);
  return realFile(file) ? file : nearestFile(name, folder);
}

/** A field of a `package.json`. */
export function packageField(file: string, field: 'main' | 'type'): unknown {
  try {
    const text = process.getBuiltinModule('node:fs').readFileSync(file, 'utf8');
    return (JSON.parse(text.trim()) as Record<string, unknown>)[field];
  } catch {
    return undefined;
  }
}
