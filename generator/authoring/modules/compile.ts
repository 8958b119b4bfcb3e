// Turns the text of a module into a function with the same line numbers, without running it.
import type { Jiti } from 'jiti';
import { ModelError, type Site } from '../site.js';
import type { Plugin } from './babel.js';
import { nearestFile, packageField } from './files.js';
import { likeTsc } from './like-tsc.js';
import { type Findings, type Request, requestFinder } from './requests.js';
import { isTypeScript } from './resolve.js';
import type { CompilerOptions } from './tsconfig.js';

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

const PARAMETERS: (keyof Surroundings)[] = [
  'exports',
  'require',
  'module',
  '__filename',
  '__dirname',
  'jitiImport',
  'jitiESMResolve',
];

const syntaxFault = (reason: string, site: Site): ModelError => new ModelError(`syntax error: ${reason}`, site);

/** `options` hold only for TypeScript. */
export function compile(jiti: Jiti, file: string, text: string, options: CompilerOptions): Compiled {
  const script = isTypeScript(file) ? undefined : asScript(file, text);
  if (script) return script;

  const findings: Findings = { requests: new Map(), hasStatements: false, isCommonJs: /\.cts$/i.test(file) };
  const objections: ModelError[] = [];
  const object = (reason: string, line: number): void => void objections.push(new ModelError(reason, { file, line }));
  const plugins = [likeTsc(isTypeScript(file) ? options : {}, object), requestFinder(findings)];
  const code = transformed(jiti, file, text, plugins);
  if (objections.length > 0) throw objections[0];
  if (code instanceof ModelError) throw betterFault(jiti, file, text) ?? code;
  const isEsModule = !findings.isCommonJs && (findings.hasStatements || isDeclaredEsModule(file));
  return { run: functionOf(file, code, isEsModule), requests: findings.requests, isEsModule };
}

/** JavaScript without `import` and `export` needs no Babel. As under Node, it is CommonJS unless declared otherwise. */
function asScript(file: string, text: string): Compiled | undefined {
  const isEsModule = isDeclaredEsModule(file);
  try {
    const run = isEsModule ? functionOf(file, `'use strict';${text}`, true, []) : functionOf(file, text, false);
    return { run, requests: new Map(), isEsModule };
  } catch (error) {
    if (/\.cjs$/i.test(file)) throw error;
    return undefined;
  }
}

function isDeclaredEsModule(file: string): boolean {
  if (!/\.js$/i.test(file)) return /\.m[jt]s$/i.test(file);
  const manifest = nearestFile('package.json', file);
  return manifest !== undefined && packageField(manifest, 'type') === 'module';
}

function functionOf(filename: string, code: string, isEsModule: boolean, parameters = PARAMETERS): Compiled['run'] {
  try {
    const body = process.getBuiltinModule('node:vm').compileFunction(code, parameters, { filename });
    return (surroundings) => {
      const values = parameters.map((name) => surroundings[name]);
      Reflect.apply(body, isEsModule ? undefined : surroundings.exports, values);
    };
  } catch (error) {
    // The stack of a syntax error starts with its file and line.
    const { message, stack = '' } = error as SyntaxError;
    const reason = /^await is only valid/.test(message) ? 'a model cannot use await at the top level' : message;
    throw syntaxFault(reason, { file: filename, line: Number(/:(\d+)$/m.exec(stack)?.[1] ?? 1) });
  }
}

/** jiti reports a fault as code that exports it, and counts its columns from 0. */
function transformed(jiti: Jiti, filename: string, source: string, plugins: Plugin[] = []): string | ModelError {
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
