// Reads a model from a file. This runs the file, so nothing calls it for one that the user has not chosen.
import { InputError } from '../../shared/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../../shared/limits.js';
import { readFile } from '../../shared/read-file.js';
import { decodeText } from '../../shared/text.js';
import type { Model } from '../formats/model.js';
import { DEFAULT_TIMEOUT } from '../support/options.js';
import { type ExpandOptions, expandUnder } from './expand.js';
import { Guard } from './guard.js';
import { sourcesOf } from './sources.js';
import { syntaxFault } from './syntax.js';
import * as library from './entry.js';

export const MODEL_EXTENSION = /\.m?[jt]s$/;

/** A program that does not ask for the library is no model, and is not run. */
export const importsLibrary = (text: string): boolean => /\b(from|import) *["']fifocert\/model["']/.test(text);

/** Runs the model that a file exports by default, and gives the protocol that it describes. Throws an InputError. */
export async function expandFile(path: string, options: ExpandOptions & { limits?: Limits } = {}): Promise<Model> {
  const { set = {}, timeout = DEFAULT_TIMEOUT, limits = DEFAULT_LIMITS } = options;
  const guard = new Guard(path, Date.now() + 1000 * timeout);
  const text = decodeText(await readFile(path, limits.bytes));
  if (!importsLibrary(text)) throw new InputError(path, '', "not a model: it does not import from 'fifocert/model'");

  const { realpathSync, statSync } = process.getBuiltinModule('node:fs');
  const filename = realpathSync(path);
  guard.own(filename, path);
  const { createJiti } = await import('jiti');
  // The library comes from here, so that a model needs no project around it. A cache could serve stale or foreign code.
  const loader = createJiti(filename, {
    virtualModules: { 'fifocert/model': library },
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
  });
  const evaluate = (source: string): unknown =>
    loader.evalModule(source, { filename, async: false, forceTranspile: true });
  const exported = guard.run(() => {
    try {
      return evaluate(text);
    } catch (error) {
      const fault = syntaxFault(error, filename, text, evaluate);
      if (!fault) throw error;
      throw new InputError(guard.own(fault.path), `${fault.line}:${fault.column}`, `syntax error: ${fault.reason}`);
    }
  });
  const sources = sourcesOf(filename, text, (specifier, importer) => {
    const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('node:url');
    const url = loader.esmResolve(specifier, { parentURL: pathToFileURL(importer), try: true });
    const file = url && fileURLToPath(url);
    return file && statSync(file, { throwIfNoEntry: false })?.isFile() ? realpathSync(file) : undefined;
  });
  return expandUnder(guard, (exported as { default?: unknown } | undefined)?.default, set, sources);
}
