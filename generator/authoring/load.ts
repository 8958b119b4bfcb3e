// Reads a model from a file. This runs the file, so nothing calls it for one that the user has not chosen.
import { InputError } from '../../shared/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../../shared/limits.js';
import { readFile } from '../../shared/read-file.js';
import { decodeText } from '../../shared/text.js';
import type { Model } from '../formats/model.js';
import { DEFAULT_TIMEOUT } from '../support/options.js';
import { type ExpandOptions, expandUnder, type Provider } from './expand.js';
import { Guard } from './guard.js';
import { Program } from './modules/program.js';
import { isInPackage } from './modules/resolve.js';
import { Runtime } from './modules/runtime.js';
import { recordOf, sourcesOf } from './sources.js';

export const MODEL_EXTENSION = /\.m?[jt]s$/i;

/** A program that does not ask for the library is no model, and is not run. */
export const importsLibrary = (text: string): boolean => /\b(from|import) *["']fifocert\/model["']/.test(text);

/** Runs the model that a file exports by default, and gives the protocol that it describes. Throws an InputError. */
export async function expandFile(path: string, options: ExpandOptions & { limits?: Limits } = {}): Promise<Model> {
  const { set = {}, timeout = DEFAULT_TIMEOUT, limits = DEFAULT_LIMITS } = options;
  const guard = new Guard(path, Date.now() + 1000 * timeout);
  const bytes = await readFile(path, limits.bytes);
  if (!importsLibrary(decodeText(bytes)))
    throw new InputError(path, '', "not a model: it does not import from 'fifocert/model'");

  const entry = process.getBuiltinModule('node:fs').realpathSync(path);
  guard.own(entry, path);
  const program = new Program(entry, bytes, (file) => void (isInPackage(file) || guard.own(file)));
  const load = (): unknown => new Runtime(program).run();
  const provider: Provider = {
    load,
    loadsAfresh: true,
    sources: () => sourcesOf(program),
    record: (sources) => recordOf(program, sources),
  };
  return expandUnder(guard, provider, set);
}
