// The names of the files that go with a protocol.
import { CERTIFICATE_SUFFIX } from '../../formats/registry.js';

const { escape, unescape } = process.getBuiltinModule('node:querystring');

/** A file, and which of its protocols is meant if it may have several. */
export interface Source {
  file: string;
  protocol?: string;
}

/** What the names of a protocol's results start with. Each protocol of a file has its own. */
export function stemOf(file: string, protocol?: string): string {
  return file.replace(/\.json$/, '') + (protocol === undefined ? '' : `.${escape(protocol)}`);
}

/** `name.json` pairs with `name.cert.json`, and any other `name.ext` with `name.ext.cert.json`. */
export function certificatePath(file: string, protocol?: string): string {
  return stemOf(file, protocol) + CERTIFICATE_SUFFIX;
}

/** The protocols of a file that have a certificate of their own among these names, which are those of its folder. */
export function certifiedProtocols(name: string, neighbours: string[]): string[] {
  const start = `${stemOf(name)}.`;
  return neighbours.flatMap((neighbour) => {
    if (!neighbour.startsWith(start)) return [];
    const protocol = unescape(neighbour.slice(start.length, -CERTIFICATE_SUFFIX.length));
    return protocol !== '' && certificatePath(name, protocol) === neighbour ? protocol : [];
  });
}
