// Which protocols a command line names.
import { InputError, show } from '../../../shared/errors.js';
import { DEFAULT_LIMITS } from '../../../shared/limits.js';
import { systemReason } from '../../../shared/read-file.js';
import { decodeText } from '../../../shared/text.js';
import { CERTIFICATE_SUFFIX, identify, type Identity, isNamedAsProtocol, needsMore } from '../../formats/registry.js';
import { mainProtocols } from '../../formats/scribble/read.js';
import type { Located } from '../../render/outcome.js';
import { exportsModel, isModelFile } from './model-files.js';
import { withModels } from './models.js';
import { certificateName, certificatePath, certifiedProtocols, type Source } from './pairing.js';

const fs = process.getBuiltinModule('node:fs');
const path = process.getBuiltinModule('node:path');

/** The bytes that are read of every file. Most large files are known by then to be no protocol. */
const FIRST_LOOK = 2 ** 18;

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

/** What a command line names. Warnings, unlike problems, fail the command only with --strict. */
interface Listing {
  sources: Source[];
  problems: InputError[];
  warnings: Located[];
}

const about = (file: string, text: string): Located => ({ file, message: `${file}: ${text}` });

interface Found extends Omit<Listing, 'sources'> {
  files: string[];
  /** The TypeScript models of the folders. */
  models: string[];
  /** Certificates of a folder that are not named after any of its files. */
  strays: string[];
  /** Whether a Scribble file of a folder is passed over unless it has a certificate. */
  certifiedOnly: boolean;
}

/** The protocols in some files and folders, and what is wrong with the list. */
export function findProtocols(names: string[], action: 'prove' | 'check', runAll = false): Listing {
  const found: Found = {
    files: [],
    models: [],
    problems: [],
    warnings: [],
    strays: [],
    certifiedOnly: action === 'check',
  };
  const { problems, warnings } = found;
  const certificates: string[] = [];
  for (const name of names) {
    if (isFolder(name)) {
      const [before, models] = [found.files.length + problems.length, found.models.length];
      scan(name, found, new Set());
      if (found.files.length + problems.length === before && found.models.length === models)
        problems.push(new InputError(name, '', 'this folder holds no protocols'));
    } else if (name.endsWith(CERTIFICATE_SUFFIX)) certificates.push(name);
    else found.files.push(name);
  }
  const files = [...new Map(found.files.map((file) => [path.resolve(file), file])).values()];
  const sources = withModels(
    files.flatMap((file) => sourcesIn(file, warnings)),
    { named: names, inFolders: found.models, runAll },
    problems,
  );
  const paired = new Map<string, string>();
  for (const { file, protocol, certificate: own } of sources) {
    const certificate = path.resolve(own ?? certificatePath(file, protocol));
    const other = paired.get(certificate);
    if (other) warnings.push(about(file, `shares its certificate with ${other}; rename one of them`));
    paired.set(certificate, file);
  }
  const isUnpaired = (certificate: string): boolean => !paired.has(path.resolve(certificate));
  for (const name of found.strays.filter(isUnpaired))
    warnings.push(about(name, 'no protocol is named to pair with this certificate'));
  // A shell pattern such as *.json names the certificates too.
  for (const name of certificates.filter(isUnpaired))
    problems.push(new InputError(name, '', 'is named as a certificate, but its protocol is not among the files'));
  return { sources, problems, warnings };
}

/** Whether a file is in Scribble, well-formed or not. One whose content does not tell goes by its name. */
function isScribble(file: string): boolean {
  try {
    const identity = isFile(file) ? identifyFile(file) : undefined;
    if (identity?.kind === 'protocol') return identity.format === 'scribble';
  } catch {
    // Whoever reads the file reports why it cannot be read.
  }
  return /\.(nu)?scr$/i.test(file);
}

/** A file stands for one protocol, except that a Scribble file stands for each of its own that has a certificate. */
function sourcesIn(file: string, warnings: Located[]): Source[] {
  let named: string[] = [];
  try {
    if (isScribble(file)) named = certifiedProtocols(path.basename(file), fs.readdirSync(path.dirname(file)).sort());
  } catch {
    // A folder that cannot be listed may still let its files be read.
  }
  const unnamed = named.length === 0 || isFile(certificatePath(file)) ? [{ file }] : [];
  const others = unnamed.length === 0 ? protocolsBesides(file, named) : undefined;
  if (others) warnings.push(about(file, `not examined, for want of a certificate (prove --protocol): ${others}`));
  return [...unnamed, ...named.map((protocol) => ({ file, protocol }))];
}

/** Lists the other protocols of a Scribble file, if it has any. No budget covers this, so a large file is not read. */
function protocolsBesides(file: string, named: string[]): string | undefined {
  try {
    if (fs.statSync(file).size > FIRST_LOOK) return `any protocol but ${named.map(show).join(', ')}`;
    // A protocol may be named with its module.
    const known = new Set(named.map((name) => name.split('.').at(-1)));
    const all = mainProtocols(decodeText(fs.readFileSync(file)), DEFAULT_LIMITS);
    return all
      .filter((name) => !known.has(name))
      .map(show)
      .join(', ');
  } catch {
    // Whoever reads the file reports what is wrong with it.
    return undefined;
  }
}

function scan(folder: string, found: Found, visited: Set<string>): void {
  let names: string[];
  try {
    if (visited.has(fs.realpathSync(folder))) return;
    visited.add(fs.realpathSync(folder));
    names = fs.readdirSync(folder).sort();
  } catch (error) {
    found.problems.push(new InputError(folder, '', `cannot be read: ${systemReason(error)}`));
    return;
  }
  const present = new Set(names);
  const expected = new Set(names.map((name) => certificateName(name)));
  for (const name of names) {
    const file = path.join(folder, name);
    if (name.startsWith('.') || name === 'node_modules') continue;
    if (isFolder(file)) scan(file, found, visited);
    else if (name.endsWith(CERTIFICATE_SUFFIX)) {
      if (expected.has(name)) continue;
      if (looksLikeProtocol(file)) found.files.push(file);
      else found.strays.push(file);
    } else if (exportsModel(file) && isModelFile(file)) found.models.push(file);
    else {
      // `name.cert.json` is the certificate of `name.json` rather than of `name`.
      const paired = present.has(certificateName(name)) && !present.has(`${name}.json`);
      if (paired || !isScribble(file)) consider(file, paired, found);
      else if (certifiedProtocols(name, names).length > 0) consider(file, true, found);
      else if (found.certifiedOnly)
        found.warnings.push(about(file, 'not checked: this Scribble file has no certificate'));
      else consider(file, false, found);
    }
  }
}

/** Takes a file of a folder if it is a protocol. One that cannot be read is an error if it might be one. */
function consider(file: string, hasCertificate: boolean, { files, problems, warnings }: Found): void {
  try {
    // Opening a pipe would wait for ever.
    if (!fs.statSync(file).isFile()) throw new Error('it is not a regular file');
    if (hasCertificate || identifyFile(file).kind === 'protocol') files.push(file);
  } catch (error) {
    const problem = new InputError(file, '', `cannot be read: ${systemReason(error)}`);
    if (hasCertificate || isNamedAsProtocol(file)) problems.push(problem);
    else warnings.push({ file, message: problem.message });
  }
}

/** Every n-th protocol, in the order of their files' names, starting from the i-th. */
export function shardOf(sources: Source[], shard: string): Source[] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(shard)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InputError('--shard', '', 'expected i/n, with i from 1 to n');
  const byFile = (a: Source, b: Source): number => Number(a.file > b.file) - Number(a.file < b.file);
  return sources.toSorted(byFile).filter((_, at) => at % count === index - 1);
}
