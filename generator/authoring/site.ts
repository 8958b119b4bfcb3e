// Places in the author's source, which are read from stack traces.

export interface Site {
  file: string;
  line: number;
  /** Only a syntax error has one. */
  column?: number;
}

/** A fault in a model. Without a site, it is at the line of the model that was running. */
export class ModelError extends Error {
  constructor(
    reason: string,
    readonly site?: Site,
  ) {
    super(reason);
  }
}

export const FICKLE =
  'this answers differently when asked again; use only the arguments, and return a list for a choice';
export const IN_PLACE =
  'this changes a state or a message in place; give new values to step.set, as in [...list, item]';

export function refuse(reason: string, site?: Site): never {
  throw new ModelError(reason, site);
}

/** The frames of a stack trace, innermost first. */
export function framesOf(stack: unknown): Site[] {
  const frames = String(stack).matchAll(/^ +at (?:async )?(.+):(\d+):\d+(\)?)$/gm);
  return Array.from(frames, ([, start, line, closed]) => {
    // A frame is `name (place)` or a bare place. A path may have brackets of its own, so only the end tells which.
    const file = closed ? start.slice(start.indexOf(' (') + 2) : start;
    return {
      file: file.startsWith('file:') ? process.getBuiltinModule('node:url').fileURLToPath(file) : file,
      line: Number(line),
    };
  });
}

/** The stack trace from the caller of this function, which is running. */
export function traceBelow(callee: (...args: never[]) => unknown): string {
  const trace: { stack?: string } = {};
  Error.captureStackTrace(trace, callee);
  return String(trace.stack);
}

/** Where the running call of this function was made. */
export function callerOf(callee: (...args: never[]) => unknown): Site {
  return framesOf(traceBelow(callee))[0] ?? { file: 'model', line: 0 };
}

/** A function that is also told where it was called. */
export function sited<Args extends unknown[], T>(body: (site: Site, ...args: Args) => T): (...args: Args) => T {
  return function call(...args: Args): T {
    return body(callerOf(call), ...args);
  };
}
