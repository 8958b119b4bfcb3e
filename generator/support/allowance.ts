import { createContext, Script } from 'node:vm';
import { Budget, isExhaustion, Meter, OutOfTime } from './budget.js';
import { DEFAULT_TIMEOUT } from './options.js';

/** How long a task runs before the event loop gets a turn, in milliseconds. */
const TURN = 20;
/** Metered work stops itself at the deadline. Other work is interrupted this many milliseconds later. */
const PATIENCE = 20;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Work that was given up. */
export class Stopped {
  constructor(readonly lacking: 'time' | 'memory') {}

  get reason(): string {
    return `${this.lacking} ran out`;
  }
}

/** The time that a whole command, or a part of it, may take. */
export class Allowance {
  readonly meter: Meter;

  private constructor(
    readonly deadline: number,
    private readonly signal?: AbortSignal,
  ) {
    const budget = new Budget(deadline);
    // There is no other search to make room for, so a step may take all the time there is.
    budget.sliceStart = Infinity;
    this.meter = new Meter(budget);
  }

  static of(seconds = DEFAULT_TIMEOUT, signal?: AbortSignal): Allowance {
    return new Allowance(Date.now() + 1000 * seconds, signal);
  }

  get secondsLeft(): number {
    return this.signal?.aborted ? 0 : Math.max(0, this.deadline - Date.now()) / 1000;
  }

  /** A fraction of the time that is left, with a meter of its own. */
  part(fraction: number): Allowance {
    return Allowance.of(fraction * this.secondsLeft, this.signal);
  }

  /**
   * Runs work that cannot pause. What has no meter, such as the checker, is interrupted wherever it is, so nothing that
   * stopped work was changing may be used again.
   */
  attempt<T>(work: (meter: Meter) => T): T | Stopped {
    if (this.secondsLeft === 0) return new Stopped('time');
    try {
      return interruptAfter(1000 * this.secondsLeft + PATIENCE, () => work(this.meter));
    } catch (error) {
      return stoppedBy(error);
    }
  }

  /** Runs work that can pause wherever it yields, so that it heeds the signal. Gives nothing if it was stopped. */
  async run<T>(start: (meter: Meter) => Generator<void, T, void>): Promise<T | undefined> {
    const task = start(this.meter);
    try {
      while (this.secondsLeft > 0) {
        const pause = Math.min(Date.now() + TURN, this.deadline);
        do {
          const step = task.next();
          if (step.done) return step.value;
        } while (Date.now() < pause);
        await new Promise(setImmediate);
      }
    } catch (error) {
      stoppedBy(error);
    }
    return undefined;
  }
}

/** Throws any error that is not a limit. */
function stoppedBy(error: unknown): Stopped {
  const { code } = error as NodeJS.ErrnoException;
  if (error instanceof OutOfTime || code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return new Stopped('time');
  if (isExhaustion(error)) return new Stopped('memory');
  throw error;
}

let caller: { script: Script; scope: { work?: () => unknown } } | undefined;

/** The time-out of a script is Node's one way to end synchronous code on its own thread. */
function interruptAfter<T>(milliseconds: number, work: () => T): T {
  const { script, scope } = (caller ??= { script: new Script('work()'), scope: createContext() });
  scope.work = work;
  try {
    return script.runInContext(scope, {
      timeout: Math.min(Math.ceil(milliseconds), LONGEST_TIMER),
      displayErrors: false,
    }) as T;
  } finally {
    scope.work = undefined;
  }
}
