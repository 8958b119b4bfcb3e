// Runs the author's code so that whatever goes wrong in it is an error at one of its lines. This is no sandbox.
import { InputError, quote } from '../../shared/errors.js';
import { LATE, watchForLateWork } from './purity/late.js';
import { callerOf, framesOf, IN_PLACE, ModelError, type Site } from './site.js';

/** Milliseconds of work between two looks at the deadline, and after which one call is taken never to end. */
const SLICE = 100;
const LONGEST_CALL = 5000;
/** Work that has yielded within this many milliseconds is only long, and does not loop. */
const STILL_WORKING = 1000;
const LONGEST_TIMEOUT = 2 ** 31 - 1;
const LONGEST_CONTEXT = 300;

const CHANGES_FROZEN = /read.only (property|set)|is not extensible|Cannot delete property|Cannot redefine property/;

const NEVER_ARISES = '; a function is also tried on cases that never arise, and must return there too';

type Ban = [owner: object, methods: string[], reason: (method: string, first: unknown) => string];

function bans(): Ban[] {
  const prints = (_: string, text: unknown): string =>
    `a model must not print, and this prints ${quote(process.getBuiltinModule('node:util').format(text).slice(0, 200))}`;
  const varies = (name: string): string => `${name} differs from run to run; for a choice, return a list of steps`;
  return [
    [console, ['log', 'info', 'warn', 'error', 'debug', 'dir', 'table', 'trace'], prints],
    [process.stdout, ['write'], prints],
    [process.stderr, ['write'], prints],
    [process, ['exit', 'abort'], (method) => `a model must not call process.${method}`],
    [Math, ['random'], () => varies('Math.random')],
    [Date, ['now'], () => varies('Date.now')],
    [globalThis, ['setTimeout', 'setInterval', 'setImmediate'], () => 'a model has no clock; a timer is an action'],
    [globalThis, ['queueMicrotask'], () => LATE],
    [process, ['nextTick'], () => LATE],
  ];
}

/** The loader uses the clock itself. */
const IN_LOADER = /[\\/]jiti[\\/]dist[\\/]|^node:/;

export class Guard {
  /** The author's code that is running, or ran last. */
  running?: { site: Site; describe: () => string };
  /** The author's files, each with its name in messages. */
  private readonly files = new Map<string, string>();
  private passed?: Site;
  /** When the author's code was last seen to return. */
  private lastYield = -Infinity;
  /** Kept in case the model catches it. */
  private offence?: ModelError;

  constructor(
    public file: string | undefined,
    private readonly deadline: number,
  ) {}

  /** Notes a file as the author's. */
  own(path: string, name?: string): string {
    if (!this.files.has(path)) {
      const relative = process.getBuiltinModule('node:path').relative('', path);
      this.files.set(path, name ?? (relative.startsWith('..') ? path : relative));
    }
    this.file ??= this.files.get(path);
    return this.files.get(path)!;
  }

  /** Notes a line of the model's body that has been reached. */
  pass(site: Site): void {
    this.own(site.file);
    this.passed = site;
  }

  /** Runs code of the author's that is to return at once. */
  call<T>(work: () => T): T {
    return this.run(work, LONGEST_CALL);
  }

  /** Runs work that yields between calls of the author's code. */
  finish<T>(work: Generator<void, T>): T {
    for (;;) {
      const next = this.call(() => {
        const until = performance.now() + SLICE;
        let result = work.next();
        for (this.lastYield = performance.now(); !result.done && this.lastYield < until;) {
          result = work.next();
          this.lastYield = performance.now();
        }
        return result;
      });
      if (next.done) return next.value;
    }
  }

  run<T>(work: () => T, longest = Infinity): T {
    const left = this.deadline - Date.now();
    const timeout = Math.ceil(Math.max(1, Math.min(left, longest, LONGEST_TIMEOUT)));
    const restore = bans().flatMap(([owner, methods, reason]) => methods.map((name) => this.ban(owner, name, reason)));
    const lateWork = watchForLateWork();
    try {
      // Only a script can be given a time limit, which then holds for all that it calls.
      const result = process.getBuiltinModule('node:vm').runInNewContext('work()', { work }, { timeout }) as T;
      this.offence ??= lateWork();
      if (this.offence) throw this.offence;
      return result;
    } catch (error) {
      if ((error as { code?: unknown } | undefined)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT')
        throw this.explained(this.offence ?? error);
      if (performance.now() - this.lastYield < STILL_WORKING)
        throw this.explained(
          new ModelError('time ran out (--timeout) while the model was being expanded, in this function'),
        );
      const culprit = this.running ? 'this function' : this.passed ? 'the code after this line' : 'the file';
      const late = left > longest ? `has run for ${longest / 1000} s` : 'was running when time ran out (--timeout)';
      throw this.explained(
        new ModelError(`${culprit} ${late}; does it loop for ever?`, this.running ? undefined : this.passed),
      );
    } finally {
      lateWork();
      for (const undo of restore) undo();
    }
  }

  private ban(owner: object, method: string, reason: Ban[2]): () => void {
    const original = Reflect.get(owner, method) as (...args: unknown[]) => unknown;
    const wasOwn = Object.hasOwn(owner, method);
    const banned = (...args: unknown[]): unknown => {
      if (owner !== process.stdout && IN_LOADER.test(callerOf(banned).file)) return original.apply(owner, args);
      throw (this.offence ??= new ModelError(reason(method, args[0])));
    };
    Reflect.set(owner, method, banned);
    return () => (wasOwn ? Reflect.set(owner, method, original) : Reflect.deleteProperty(owner, method));
  }

  private explained(error: unknown): InputError {
    if (error instanceof InputError) return error;
    const placed = error instanceof ModelError ? error.site : undefined;
    const frames = error instanceof Error ? framesOf(error.stack) : [];
    const site = placed ?? frames.find(({ file }) => this.files.has(file)) ?? this.running?.site;
    const context = placed ? undefined : this.running && brief(this.running.describe());
    const isOwn = error instanceof ModelError || isMutation(error);
    const reason = reasonOf(error) + (context ? ` (${context})${isOwn ? '' : NEVER_ARISES}` : '');
    if (!site) return new InputError(this.file ?? 'model', '', reason);
    return new InputError(this.own(site.file), [site.line, site.column].filter(Boolean).join(':'), reason);
  }
}

/** A list or a word that has grown long would bury the other fields. */
function brief(context: string): string {
  const lists = context.replace(/([[{](?:[^,[\]{}]+,){4})(?:[^,[\]{}]+,){8,}[^,[\]{}]+/g, '$1...');
  return lists.replace(/(\S{60})\S{4,}/g, '$1...').slice(0, LONGEST_CONTEXT);
}

const isMutation = (error: unknown): boolean => error instanceof TypeError && CHANGES_FROZEN.test(error.message);

function reasonOf(error: unknown): string {
  if (error instanceof ModelError) return error.message;
  if (!(error instanceof Error)) return `the model throws ${process.getBuiltinModule('node:util').inspect(error)}`;
  if (isMutation(error)) return IN_PLACE;
  return `the model throws ${error.name}: ${error.message.split('\n')[0]}`;
}
