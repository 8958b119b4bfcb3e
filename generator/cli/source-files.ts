// Which files are source code, and so are never replaced by an output.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { importsLibrary } from '../authoring/load.js';
import type { Model } from '../formats/model.js';
import { noticeOf } from '../formats/origin.js';
import { identify } from '../formats/registry.js';
import { textOf } from './batch/model-files.js';

const CODE_EXTENSION =
  /\.([cm]?[jt]sx?|py|rb|go|rs|java|kt|scala|swift|cs|[ch](pp|xx)?|cc|hs|mli?|exs?|erl|php|lua|pl|sh|tla)$/i;

/** The files of a project that say how its code is built. */
const PROJECT_FILE = /(^|[\\/])(package(-lock)?|[jt]sconfig(\.[\w-]+)?)\.json$/;

/** A larger file, such as a certificate that is saved again and again, is judged by its name alone. */
const LARGEST_READ = 2 ** 22;

/** Whether an existing file is a program, by the name that it has behind any links or by its text. */
export function isSourceCode(path: string): boolean {
  const isNamedAsCode = [path, realpathSync(path)].some((name) => CODE_EXTENSION.test(name) || PROJECT_FILE.test(name));
  const text = statSync(path).size <= LARGEST_READ ? textOf(path) : undefined;
  if (text === undefined) return isNamedAsCode;
  const looksLikeCode = isNamedAsCode || text.startsWith('#!') || importsLibrary(text);
  // A result is no program, whatever name it was given. It is told by its text alone, since a link may have any name.
  return looksLikeCode && identify(text, 'code.ts').kind === 'other';
}

/** The model that an expansion was made from and every file that it loaded, whatever they hold. */
export function filesLoadedBy({ file, document, authored }: Model): string[] {
  const origin = noticeOf(document)?.origin;
  if (!origin) return [];
  const model = authored ? file : join(dirname(file), origin.model);
  return [model, ...Object.keys(origin.digests ?? {}).map((path) => recordedPath(model, path))];
}

/** The file that a path in an expansion stands for. If the model is a link, paths start from where that leads. */
export function recordedPath(model: string, path: string): string {
  return resolve(dirname(existsSync(model) ? realpathSync(model) : model), path);
}
