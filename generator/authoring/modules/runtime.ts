// Runs the modules of a model, and gives each import the value that Node gives it. Node's own loaders will not do: they
// cannot forget a module, so one model would see what another had left in a file that both import.
import * as library from '../entry.js';
import { unwatched } from '../purity/unwatched.js';
import { refuse } from '../site.js';
import { finishedModule, type Module, newModule } from './module.js';
import { importedBy, requiredValue } from './linking.js';
import { namespaceOf } from './namespace.js';
import type { Program } from './program.js';
import type { Request } from './requests.js';
import { isProvided, isTypeScript, LIBRARY, type Way } from './resolve.js';

type Require = (specifier: string) => unknown;

/** One run of a program, which shares nothing with another but Node's own modules. */
export class Runtime {
  private readonly modules = new Map<string, Module>();
  /** What the model knows as `require.cache`. A CommonJS module that is deleted from it runs again when it is required. */
  private readonly cache = Object.create(null) as Record<string, Module['own']>;

  constructor(private readonly program: Program) {}

  /** Runs the model's file, and gives its default export. */
  run(): unknown {
    return namespaceOf(this.load(this.program.entry)).default;
  }

  private load(file: string): Module {
    if (/\.(json|node)$/i.test(file)) return this.register(file, finishedModule(this.dataAt(file)));

    const { run, requests, isEsModule } = this.program.codeOf(file);
    const module = this.register(file, newModule(isEsModule, requests));
    const requireOrImport = (key: string): unknown =>
      requests.has(key) ? this.imported(requests.get(key)!, file, module) : this.required(key, file);
    try {
      run({
        exports: module.own.exports,
        require: this.requireFrom(file, requireOrImport),
        module: module.own,
        __filename: file,
        __dirname: process.getBuiltinModule('node:path').dirname(file),
        jitiImport: (specifier) => namespaceOf(this.named(specifier, file, 'import')),
        jitiESMResolve: (specifier) => this.urlOf(specifier, file),
      });
    } catch (error) {
      this.modules.delete(file);
      delete this.cache[file];
      throw error;
    }
    module.finished = true;
    return module;
  }

  /** A module that has been imported stays the one that imports get, even if `require` runs its file again. */
  private register(file: string, module: Module): Module {
    if (!this.modules.get(file)?.namespace) this.modules.set(file, module);
    if (!module.isEsModule) this.cache[file] = module.own;
    return module;
  }

  private dataAt(file: string): unknown {
    const text = this.program.read(file);
    if (/\.node$/i.test(file)) return process.getBuiltinModule('node:module').createRequire(file)(file);
    try {
      return JSON.parse(text);
    } catch (error) {
      const name = process.getBuiltinModule('node:path').basename(file);
      return refuse(`${name} is not JSON: ${(error as Error).message}`);
    }
  }

  private named(specifier: string, importer: string, way: Way): Module {
    if (isProvided(specifier)) return this.provided(specifier.replace(/^node:/, ''));
    const file = this.fileOf(specifier, importer, way);
    const known = this.modules.get(file);
    if (known && (way === 'import' || known.isEsModule || known.own === this.cache[file])) return known;
    return this.cache[file] ? finishedModule(this.cache[file].exports) : this.load(file);
  }

  /** The library comes from here, so that a model needs no project around it. */
  private provided(name: string): Module {
    if (!this.modules.has(name)) {
      const isLibrary = name === LIBRARY;
      this.modules.set(name, { ...finishedModule(isLibrary ? library : this.builtIn(name)), isEsModule: isLibrary });
    }
    return this.modules.get(name)!;
  }

  /** Two of Node's modules could bring in files unseen, so the model gets copies that tell of them. */
  private builtIn(name: string): unknown {
    const original = process.getBuiltinModule(`node:${name}`)!;
    const { fileURLToPath } = process.getBuiltinModule('node:url');
    const pathOf = (path: unknown): string =>
      /^file:/.test(String(path)) ? fileURLToPath(String(path)) : String(path);
    // Given a folder, Node starts from a file in it.
    const createRequire = (path: unknown): unknown => this.requireFrom(pathOf(path).replace(/[\\/]$/, '$&index.js'));
    const readFileSync = (path: string, options?: BufferEncoding): unknown => {
      this.program.noteRead(pathOf(path));
      return process.getBuiltinModule('node:fs').readFileSync(path, options);
    };
    if (name === 'module') return unwatched(copyWith(original, { createRequire }));
    return name === 'fs' ? unwatched(copyWith(original, { readFileSync })) : original;
  }

  private requireFrom(file: string, require: Require = (specifier) => this.required(specifier, file)): Require {
    const resolve = (specifier: string): string =>
      isProvided(specifier) ? specifier : this.fileOf(specifier, file, 'require');
    unwatched(Object.assign(require, { resolve }));
    // The cache is added last, since it holds the author's objects, which must stay watched.
    return Object.assign(require, { cache: this.cache });
  }

  private required(specifier: string, importer: string): unknown {
    return requiredValue(this.named(specifier, importer, 'require'), specifier);
  }

  private imported(request: Request, file: string, importer: Module): unknown {
    const module = this.named(request.specifier, file, importer.isEsModule ? 'import' : 'require');
    return importedBy(importer, request, module, isTypeScript(file));
  }

  private urlOf(specifier: string, importer: string): string {
    if (process.getBuiltinModule('node:module').isBuiltin(specifier)) return specifier.replace(/^(node:)?/, 'node:');
    return process.getBuiltinModule('node:url').pathToFileURL(this.fileOf(specifier, importer, 'import')).href;
  }

  private fileOf(specifier: string, importer: string, way: Way): string {
    const file = this.program.follow(specifier, importer, way);
    // Code may catch this, as it can under Node.
    if (!file) throw Object.assign(new Error(`Cannot find module '${specifier}'`), { code: 'MODULE_NOT_FOUND' });
    const objection = this.program.resolver.objectionTo(specifier, importer, file);
    return objection ? refuse(objection) : file;
  }
}

/** Runs none of the getters, some of which load more or warn. */
function copyWith(original: object, changes: object): object {
  const fields = Object.keys(original).map((name) => [name, Object.getOwnPropertyDescriptor(original, name)!] as const);
  const descriptors = { ...Object.fromEntries(fields), ...Object.getOwnPropertyDescriptors(changes) };
  return Object.defineProperties({}, descriptors);
}
