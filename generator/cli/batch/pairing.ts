// The names of the files that go with a protocol.
import { MODEL_EXTENSION } from '../../authoring/load.js';
import { CERTIFICATE_SUFFIX } from '../../formats/registry.js';
import { isModelFile } from './model-files.js';

const { escape, unescape } = process.getBuiltinModule('node:querystring');

/** A file, and which of its protocols is meant if it may have several. */
export interface Source {
  file: string;
  protocol?: string;
  /** For a TypeScript model that may be run: whether it was named, or found by `--run-models`. */
  runs?: 'named' | 'found';
  /** Where its certificate is, if not under the usual name. */
  certificate?: string;
}

/** What the names of a protocol's results start with. Each protocol of a file has its own. */
export function stemOf(file: string, protocol?: string): string {
  return isModelFile(file) ? file.replace(MODEL_EXTENSION, '') : dataStem(file, protocol);
}

function dataStem(file: string, protocol?: string): string {
  return file.replace(/\.json$/, '') + (protocol === undefined ? '' : `.${escape(protocol)}`);
}

/** `name.json` and a model `name.ts` pair with `name.cert.json`, and any other `name.ext` with `name.ext.cert.json`. */
export function certificatePath(file: string, protocol?: string): string {
  return stemOf(file, protocol) + CERTIFICATE_SUFFIX;
}

/** The same for a name in a folder's list, which is taken as data. */
export function certificateName(name: string, protocol?: string): string {
  return dataStem(name, protocol) + CERTIFICATE_SUFFIX;
}

/** A model's expansion pairs with its certificate. If no name would, it goes beside the model. */
export function expansionPath(model: string, certificate?: string): string {
  const paired = certificate?.endsWith(CERTIFICATE_SUFFIX);
  return `${paired ? certificate!.slice(0, -CERTIFICATE_SUFFIX.length) : model.replace(MODEL_EXTENSION, '')}.json`;
}

/** The protocols of a file that have a certificate of their own among these names, which are those of its folder. */
export function certifiedProtocols(name: string, neighbours: string[]): string[] {
  const start = `${dataStem(name)}.`;
  return neighbours.flatMap((neighbour) => {
    if (!neighbour.startsWith(start)) return [];
    const protocol = unescape(neighbour.slice(start.length, -CERTIFICATE_SUFFIX.length));
    return protocol !== '' && certificateName(name, protocol) === neighbour ? protocol : [];
  });
}
