// Runs the modules of a model, and gives each import the value that Node gives it. Node's own loaders will not do: they
// cannot forget a module, so one model would see what another had left in a file that both import.
import { quote } from '../../../shared/errors.js';
import * as library from '../entry.js';
import { unwatched } from '../purity/unwatched.js';
import { refuse } from '../site.js';
import type { Request } from './compile.js';
import type { Program } from './program.js';
import { isProvided, isTypeScript, LIBRARY, realFile, type Way } from './resolve.js';

type Namespace = Record<string, unknown>;

interface Module {
  /** What the module's code knows as `module`. */
  own: { exports: unknown };
  isEsModule: boolean;
  /** False while it runs, which an importer sees only in a circle of imports. */
  finished: boolean;
  /** The names that it passes on from another module which has no such value. They are types, or slips. */
  hollow: Set<string>;
}

/** One run of a program, which shares nothing with another but Node's own modules. */
export class Runtime {
  private readonly modules = new Map<string, Module>();

  constructor(private readonly program: Program) {}

  /** Runs the model's file, and gives its default export. */
  run(): unknown {
    return namespaceOf(this.moduleAt(this.program.entry)).default;
  }

  private moduleAt(file: string): Module {
    const known = this.modules.get(file);
    if (known) return known;
    if (/\.(json|node)$/i.test(file)) return this.register(file, finished(this.dataAt(file)));

    const { run, requests, isEsModule } = this.program.codeOf(file);
    const module = this.register(file, { own: { exports: {} }, isEsModule, finished: false, hollow: new Set() });
    const require = this.requireFrom(file);
    const { pathToFileURL } = process.getBuiltinModule('node:url');
    const requireOrImport = (key: string): unknown =>
      requests.has(key) ? this.imported(requests.get(key)!, file, module) : require(key);
    try {
      run({
        exports: module.own.exports,
        require: unwatched(Object.assign(requireOrImport, require)),
        module: module.own,
        __filename: file,
        __dirname: process.getBuiltinModule('node:path').dirname(file),
        jitiImport: (specifier) => namespaceOf(this.named(specifier, file, 'import')),
        jitiESMResolve: (specifier) => pathToFileURL(this.fileOf(specifier, file, 'import')).href,
      });
    } catch (error) {
      this.modules.delete(file);
      throw error;
    }
    module.finished = true;
    return module;
  }

  private register(key: string, module: Module): Module {
    this.modules.set(key, module);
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
    if (!isProvided(specifier)) return this.moduleAt(this.fileOf(specifier, importer, way));
    const name = specifier.replace(/^node:/, '');
    if (this.modules.has(name)) return this.modules.get(name)!;
    // The library comes from here, so that a model needs no project around it.
    if (specifier === LIBRARY) return this.register(name, { ...finished(library), isEsModule: true });
    return this.register(name, finished(this.builtIn(name)));
  }

  /** Two of Node's modules could bring in files unseen, so the model gets copies that tell of them. */
  private builtIn(name: string): unknown {
    const original = process.getBuiltinModule(`node:${name}`)!;
    const { fileURLToPath } = process.getBuiltinModule('node:url');
    const pathOf = (path: unknown): string =>
      /^file:/.test(String(path)) ? fileURLToPath(String(path)) : String(path);
    const createRequire = (path: unknown): unknown => this.requireFrom(pathOf(path));
    const readFileSync = (path: string, options?: BufferEncoding): unknown => {
      const file = realFile(pathOf(path));
      if (file) this.program.read(file);
      return process.getBuiltinModule('node:fs').readFileSync(path, options);
    };
    if (name === 'module') return unwatched(copyWith(original, { createRequire }));
    return name === 'fs' ? unwatched(copyWith(original, { readFileSync })) : original;
  }

  private requireFrom(file: string): (specifier: string) => unknown {
    const require = (specifier: string): unknown => this.named(specifier, file, 'require').own.exports;
    const resolve = (specifier: string): string => this.fileOf(specifier, file, 'require');
    return unwatched(Object.assign(require, { resolve }));
  }

  private fileOf(specifier: string, importer: string, way: Way): string {
    const file = this.program.resolver.resolve(specifier, importer, way);
    if (file) return file;
    // Code may catch this, as it can under Node.
    throw Object.assign(new Error(`Cannot find module '${specifier}'`), { code: 'MODULE_NOT_FOUND' });
  }

  private imported({ specifier, names, passedOn }: Request, file: string, importer: Module): Namespace {
    const module = this.named(specifier, file, 'import');
    const namespace = namespaceOf(module);
    if (!module.finished) return unfinished(module, specifier);
    for (const name of names.filter((name) => !(name in namespace) || module.hollow.has(name))) {
      if (passedOn && isTypeScript(file)) importer.hollow.add(name);
      else refuse(`${quote(specifier)} has no export named ${name}`);
    }
    return namespace;
  }
}

const finished = (exports: unknown): Module => ({
  own: { exports },
  isEsModule: false,
  finished: true,
  hollow: new Set(),
});

/** The default export of anything but an ES module is its `module.exports`, whose fields are the named ones. */
function namespaceOf({ own: { exports }, isEsModule }: Module): Namespace {
  return isEsModule ? (exports as Namespace) : copyWith(Object(exports) as object, { default: exports });
}

/** Runs none of the getters, some of which load more or warn. */
function copyWith(original: object, changes: object): Namespace {
  const fields = Object.keys(original).map((name) => [name, Object.getOwnPropertyDescriptor(original, name)!] as const);
  const descriptors = { ...Object.fromEntries(fields), ...Object.getOwnPropertyDescriptors(changes) };
  return Object.defineProperties({}, descriptors);
}

/** In a circle of imports, Node refuses to read what has no value yet, where Babel's code would give `undefined`. */
function unfinished(module: Module, specifier: string): Namespace {
  return new Proxy(namespaceOf(module), {
    get(namespace, name: string): unknown {
      const value = namespace[name];
      if (value !== undefined || (module.finished && name in namespace)) return value;
      if (module.finished) refuse(`${quote(specifier)} has no export named ${name}`);
      return refuse(`${name} has no value yet, since ${quote(specifier)} imports this file in turn`);
    },
  });
}
