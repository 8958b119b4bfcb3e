// The files of a model. Each is read and compiled once, however often the model is run.
import type { Jiti } from 'jiti';
import { decodeText } from '../../../shared/text.js';
import { digestOf } from '../digest.js';
import { compile, type Compiled } from './compile.js';
import { pathFrom } from './files.js';
import { jitiFor, Resolver, type Way } from './resolve.js';

/** The text of each file by its real path. The model itself comes first. */
export type Sources = Map<string, string>;

/** An import or a read, and the real path of the file that it has led to. */
export type Lead = { importer: string; way: Way; specifier: string; file: string };

export class Program {
  /** The text of each file that has been loaded or read so far, as it was then. */
  readonly loaded: Sources = new Map();
  readonly digests = new Map<string, string>();
  /** Each once, by its importer, way and specifier. */
  readonly leads = new Map<string, Lead>();
  readonly resolver: Resolver;
  private readonly compiled = new Map<string, Compiled>();
  private readonly jiti: Jiti;

  /** `entry` is the real path of the model. `onLoad` is told of each file before any of its code runs. */
  constructor(
    readonly entry: string,
    bytes: Uint8Array,
    private readonly onLoad: (file: string) => void,
  ) {
    this.add(entry, bytes);
    this.resolver = new Resolver(entry);
    this.jiti = jitiFor(entry);
  }

  /** The text of a file, which from now on counts among the sources of the model. */
  read(file: string): string {
    if (!this.loaded.has(file)) this.add(file, process.getBuiltinModule('node:fs').readFileSync(file));
    return this.loaded.get(file)!;
  }

  private add(file: string, bytes: Uint8Array): void {
    this.loaded.set(file, decodeText(bytes));
    this.digests.set(file, digestOf(file, bytes));
  }

  /** Resolves an import, and remembers what it has led to. */
  follow(specifier: string, importer: string, way: Way): string | undefined {
    const file = this.resolver.resolve(specifier, importer, way);
    if (file) this.leads.set(JSON.stringify([importer, way, specifier]), { importer, way, specifier, file });
    return file;
  }

  /** Counts a file that the model reads among its sources. The path is kept as one from the model's folder. */
  noteRead(name: string): void {
    const file = this.follow(pathFrom(this.entry, name), this.entry, 'read');
    if (file) this.read(file);
  }

  codeOf(file: string): Compiled {
    if (!this.compiled.has(file)) {
      this.onLoad(file);
      this.compiled.set(file, compile(this.jiti, file, this.read(file), this.resolver.options));
    }
    return this.compiled.get(file)!;
  }
}
