// Turns the text of a module into a function with the same line numbers, without running it.
import type { Jiti } from 'jiti';
import { ModelError, type Site } from '../site.js';
import { isTypeScript } from './resolve.js';

/** An `import` or an `export ... from`, with the names that it asks for. */
export interface Request {
  specifier: string;
  names: string[];
  /** Whether the names are only passed on, which in TypeScript may be those of types. */
  passedOn: boolean;
}

/** What the text of a module can refer to. The last two stand for `import()` and `import.meta.resolve`. */
export interface Surroundings {
  exports: unknown;
  /** Each import statement calls this too, with its key in `requests`. */
  require: (specifier: string) => unknown;
  module: { exports: unknown };
  __filename: string;
  __dirname: string;
  jitiImport: (specifier: string) => unknown;
  jitiESMResolve: (specifier: string) => string;
}

export interface Compiled {
  run: (surroundings: Surroundings) => void;
  /** By the text that stands for each in a call of `require`. */
  requests: Map<string, Request>;
  isEsModule: boolean;
}

const PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname', 'jitiImport', 'jitiESMResolve'] as const;

const syntaxFault = (reason: string, site: Site): ModelError => new ModelError(`syntax error: ${reason}`, site);

/** As under Node, a `.js` file is CommonJS unless it can be read only as an ES module. */
export function compile(jiti: Jiti, file: string, text: string): Compiled {
  if (!isTypeScript(file) && !/\.mjs$/i.test(file)) {
    try {
      return { run: functionOf(file, text, false), requests: new Map(), isEsModule: false };
    } catch (error) {
      if (/\.cjs$/i.test(file)) throw error;
    }
  }
  const requests = new Map<string, Request>();
  const marks = { isEsModule: /\.m[jt]s$/i.test(file) };
  const code = transformed(jiti, file, text, [() => ({ visitor: importMarker(requests, marks) })]);
  if (code instanceof ModelError) throw betterFault(jiti, file, text) ?? code;
  return { run: functionOf(file, code, marks.isEsModule), requests, isEsModule: marks.isEsModule };
}

function functionOf(filename: string, code: string, isEsModule: boolean): Compiled['run'] {
  try {
    const body = process.getBuiltinModule('node:vm').compileFunction(code, PARAMETERS, { filename });
    return (surroundings) => {
      const values = PARAMETERS.map((name) => surroundings[name]);
      Reflect.apply(body, isEsModule ? undefined : surroundings.exports, values);
    };
  } catch (error) {
    // The stack of a syntax error starts with its file and line.
    const { message, stack = '' } = error as SyntaxError;
    const reason = /^await is only valid/.test(message) ? 'a model cannot use await at the top level' : message;
    throw syntaxFault(reason, { file: filename, line: Number(/:(\d+)$/m.exec(stack)?.[1] ?? 1) });
  }
}

/** The parts of Babel's tree that are looked at. */
type Name = { name?: string; value?: string };
type Specifier = { type: string; imported?: Name; local: Name };
type Statement = { node: { source?: { value: string }; specifiers?: Specifier[] } };

/**
 * Babel turns imports into calls of `require`, which must give an import something else than it gives a `require` of the
 * author's. So each import's specifier is replaced by a mark. The imports of types are gone by then.
 */
function importMarker(requests: Map<string, Request>, marks: { isEsModule: boolean }): object {
  const mark = ({ node: { source, specifiers = [] } }: Statement, passedOn: boolean): void => {
    marks.isEsModule = true;
    if (!source || requests.has(source.value)) return;
    const key = `import ${requests.size} of ${source.value}`;
    requests.set(key, { specifier: source.value, names: specifiers.flatMap(askedName), passedOn });
    source.value = key;
  };
  return {
    ImportDeclaration: (path: Statement) => mark(path, false),
    ExportDeclaration: (path: Statement) => mark(path, true),
  };
}

function askedName({ type, imported, local }: Specifier): string[] {
  if (type === 'ImportDefaultSpecifier') return ['default'];
  if (type !== 'ImportSpecifier' && type !== 'ExportSpecifier') return [];
  const { name, value } = imported ?? local;
  return [name ?? value!];
}

/** jiti reports a fault as code that exports it, and counts its columns from 0. */
function transformed(jiti: Jiti, filename: string, source: string, plugins: object[] = []): string | ModelError {
  const code = jiti.transform({ source, filename, ts: isTypeScript(filename), babel: { plugins } });
  const fault = /^exports\.__JITI_ERROR__ = (.*)$/s.exec(code)?.[1];
  if (!fault) return code;
  const { line, column, message } = JSON.parse(fault) as { line: number; column: number; message: string };
  return syntaxFault(message.split('\n')[0].trim(), { file: filename, line: Math.max(line, 1), column: column + 1 });
}

/** After any fault in the body of `model<...>(...)`, the parser tries `<` as a comparison and may blame the type. */
function betterFault(jiti: Jiti, file: string, text: string): ModelError | undefined {
  const untyped = text.replace(/(?<=\bmodel)<[^()]*>(?=\()/, (type) => type.replace(/./g, ' '));
  const fault = transformed(jiti, file, untyped);
  return fault instanceof ModelError ? fault : undefined;
}
