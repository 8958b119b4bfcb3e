// Which protocols a command line names, and where their certificates are.
import { InputError } from '../../../shared/errors.js';
import { DEFAULT_LIMITS } from '../../../shared/limits.js';
import { systemReason } from '../../../shared/read-file.js';
import { CERTIFICATE_SUFFIX, identify, type Identity, needsMore } from '../../formats/registry.js';

const fs = process.getBuiltinModule('node:fs');
const path = process.getBuiltinModule('node:path');

/** The bytes that are read of every file. Most large files are known by then to be no protocol. */
const FIRST_LOOK = 2 ** 18;

/** `name.json` pairs with `name.cert.json`, and any other `name.ext` with `name.ext.cert.json`. */
export function certificatePath(protocol: string): string {
  return protocol.replace(/\.json$/, '') + CERTIFICATE_SUFFIX;
}

export function isFolder(name: string): boolean {
  return fs.existsSync(name) && fs.statSync(name).isDirectory();
}

/** `-` is a standard stream, whatever the folder holds. */
export function isFile(name: string): boolean {
  return name !== '-' && fs.existsSync(name) && fs.statSync(name).isFile();
}

/** What a regular file is. Throws the system's error if it cannot be read. */
export function identifyFile(file: string, maxBytes = DEFAULT_LIMITS.bytes): Identity {
  const descriptor = fs.openSync(file, 'r');
  try {
    const { size } = fs.fstatSync(descriptor);
    const firstBytes = (most: number): Uint8Array => {
      const buffer = Buffer.alloc(Math.min(size, most));
      return buffer.subarray(0, fs.readSync(descriptor, buffer, { position: 0 }));
    };
    const start = firstBytes(FIRST_LOOK);
    return identify(size > FIRST_LOOK && needsMore(start) ? firstBytes(Math.max(maxBytes, FIRST_LOOK)) : start, file);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Whether a file is a protocol in some format, well-formed or not. */
export function looksLikeProtocol(file: string): boolean {
  try {
    return isFile(file) && identifyFile(file).kind === 'protocol';
  } catch {
    // Taking it in gets the error reported.
    return true;
  }
}

/** The protocols in some files and folders, and what is wrong with the list. */
export function findProtocols(names: string[]): { files: string[]; problems: InputError[]; orphans: string[] } {
  const files = new Map<string, string>();
  const problems: InputError[] = [];
  const certificates: string[] = [];
  const orphans: string[] = [];
  const take = (file: string): void => void files.set(file === '-' ? file : path.resolve(file), file);
  for (const name of names) {
    if (isFolder(name)) {
      const found = scan(name, problems, orphans, new Set());
      if (found.length === 0) problems.push(new InputError(name, '', 'this folder holds no protocols'));
      found.forEach(take);
    } else if (name.endsWith(CERTIFICATE_SUFFIX)) certificates.push(name);
    else take(name);
  }
  // A shell pattern such as *.json names the certificates too.
  const paired = new Set([...files.keys()].map(certificatePath));
  for (const name of certificates.filter((certificate) => !paired.has(path.resolve(certificate)))) {
    problems.push(new InputError(name, '', 'is named as a certificate, but its protocol is not among the files'));
  }
  return { files: [...files.values()], problems, orphans };
}

function scan(folder: string, problems: InputError[], orphans: string[], visited: Set<string>): string[] {
  let names: string[];
  try {
    if (visited.has(fs.realpathSync(folder))) return [];
    visited.add(fs.realpathSync(folder));
    names = fs.readdirSync(folder).sort();
  } catch (error) {
    problems.push(new InputError(folder, '', `cannot be read: ${systemReason(error)}`));
    return [];
  }
  const present = new Set(names);
  const expected = new Set(names.map(certificatePath));
  for (const name of names)
    if (name.endsWith(CERTIFICATE_SUFFIX) && !expected.has(name)) orphans.push(path.join(folder, name));
  return names.flatMap((name) => {
    const file = path.join(folder, name);
    if (name.startsWith('.') || name === 'node_modules' || name.endsWith(CERTIFICATE_SUFFIX)) return [];
    if (isFolder(file)) return scan(file, problems, orphans, visited);
    return present.has(certificatePath(name)) || looksLikeProtocol(file) ? [file] : [];
  });
}

/** Every n-th file, in the order of their names, starting from the i-th. */
export function shardOf(files: string[], shard: string): string[] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(shard)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InputError('--shard', '', 'expected i/n, with i from 1 to n');
  return files.toSorted().filter((_, at) => at % count === index - 1);
}
