// Which protocols a command line names, and where their certificates are.
import { InputError } from '../../../shared/errors.js';
import { systemReason } from '../../../shared/read-file.js';
import { decodeText } from '../../../shared/text.js';

const fs = process.getBuiltinModule('node:fs');
const path = process.getBuiltinModule('node:path');

const SUFFIX = '.cert.json';

/** `name.json` pairs with `name.cert.json`, and any other `name.ext` with `name.ext.cert.json`. */
export function certificatePath(protocol: string): string {
  return protocol.replace(/\.json$/, '') + SUFFIX;
}

export function isFolder(name: string): boolean {
  return fs.existsSync(name) && fs.statSync(name).isDirectory();
}

/** `-` is a standard stream, whatever the folder holds. */
export function isFile(name: string): boolean {
  return name !== '-' && fs.existsSync(name) && fs.statSync(name).isFile();
}

/** Whether the start of a file reads like a protocol in some format, well-formed or not. */
export function looksLikeProtocol(file: string): boolean {
  if (file.endsWith(SUFFIX) || !isFile(file)) return false;
  let text: string;
  try {
    const descriptor = fs.openSync(file, 'r');
    const start = Buffer.alloc(2 ** 16);
    text = decodeText(start.subarray(0, fs.readSync(descriptor, start)));
    fs.closeSync(descriptor);
  } catch {
    // Taking it in gets the error reported.
    return true;
  }
  const format = /"format"\s*:\s*"fifocert-(\w+)"/.exec(text)?.[1];
  if (format) return format !== 'certificate';
  if (/^\s*[{[]/.test(text)) return /"machines"\s*:/.test(text) && /"initial"\s*:/.test(text);
  return (
    /\.outputs\b|\bnb_channels\b/.test(text) ||
    (/^[ \t]*[^\s:]+[ \t]*:/m.test(text) && /[^\s!?] *[!?] *[^\s;!?]{1,1000} *;/.test(text))
  );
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
    } else if (name.endsWith(SUFFIX)) certificates.push(name);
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
  for (const name of names) if (name.endsWith(SUFFIX) && !expected.has(name)) orphans.push(path.join(folder, name));
  return names.flatMap((name) => {
    const file = path.join(folder, name);
    if (name.startsWith('.') || name === 'node_modules' || name.endsWith(SUFFIX)) return [];
    if (isFolder(file)) return scan(file, problems, orphans, visited);
    const certain = /\.(fsm|scm)$/i.test(name) || present.has(certificatePath(name));
    return certain || (/\.(json|txt)$/i.test(name) && looksLikeProtocol(file)) ? [file] : [];
  });
}

/** Every n-th file, in the order of their names, starting from the i-th. */
export function shardOf(files: string[], shard: string): string[] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(shard)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InputError('--shard', '', 'expected i/n, with i from 1 to n');
  return files.toSorted().filter((_, at) => at % count === index - 1);
}
