// The files of a model. Each is read and compiled once, however often the model is run.
import type { Jiti } from 'jiti';
import { decodeText } from '../../../shared/text.js';
import type { Sources } from '../sources.js';
import { compile, type Compiled } from './compile.js';
import { jitiFor, Resolver } from './resolve.js';

export class Program {
  /** The text of each file that has been loaded or read so far, as it was then. */
  readonly loaded: Sources;
  readonly resolver: Resolver;
  private readonly compiled = new Map<string, Compiled>();
  private readonly jiti: Jiti;

  /** `entry` is the real path of the model. `onLoad` is told of each file before any of its code runs. */
  constructor(
    readonly entry: string,
    text: string,
    private readonly onLoad: (file: string) => void,
  ) {
    this.loaded = new Map([[entry, text]]);
    this.resolver = new Resolver(entry);
    this.jiti = jitiFor(entry);
  }

  /** The text of a file, which from now on counts among the sources of the model. */
  read(file: string): string {
    if (!this.loaded.has(file))
      this.loaded.set(file, decodeText(process.getBuiltinModule('node:fs').readFileSync(file)));
    return this.loaded.get(file)!;
  }

  codeOf(file: string): Compiled {
    if (!this.compiled.has(file)) {
      this.onLoad(file);
      this.compiled.set(file, compile(this.jiti, file, this.read(file)));
    }
    return this.compiled.get(file)!;
  }
}
