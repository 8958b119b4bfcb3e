import { type Budget, Exhausted, Meter } from '../support/budget.js';

/** A computation that yields when another may run. */
export type Task<T = void> = Generator<void, T, void>;

/** A task with its share of the work, and the work of the others that passes before it starts. */
export interface Strand<T> {
  task: Task<T | undefined>;
  weight: number;
  delay?: number;
}

/** Runs tasks in turn by counted work, until one returns a value or all have ended. */
export function* race<T>(clock: Budget, strands: Strand<T>[]): Task<T | undefined> {
  // Sorted by the virtual time at which each is due, the next one last.
  const queue = strands.map(({ task, weight, delay = 0 }) => ({ task, weight, due: delay }));
  queue.reverse().sort((a, b) => b.due - a.due);
  try {
    while (queue.length > 0) {
      const current = queue[queue.length - 1];
      const before = clock.work - clock.refunded;
      const { done, value } = current.task.next();
      if (done && value !== undefined) return value;
      queue.pop();
      if (!done) {
        current.due += (clock.work - clock.refunded - before) / current.weight;
        let at = queue.length;
        while (at > 0 && queue[at - 1].due <= current.due) at--;
        queue.splice(at, 0, current);
      }
      yield;
    }
    return undefined;
  } finally {
    for (const { task } of queue) task.return(undefined);
  }
}

/** Gives a search its own memory account, and drops the search if it outgrows that or the stack. */
export function* contained<T>(clock: Budget, search: (meter: Meter) => Task<T | undefined>): Task<T | undefined> {
  const meter = new Meter(clock);
  try {
    return yield* search(meter);
  } catch (error) {
    if (!(error instanceof Exhausted || error instanceof RangeError)) throw error;
    clock.exhausted = true;
    clock.sliceStart = clock.work;
    return undefined;
  } finally {
    meter.release();
  }
}

/** Runs a task for as long as it is wanted. */
export function* whilst<T>(wanted: () => boolean, task: Task<T | undefined>): Task<T | undefined> {
  try {
    while (wanted()) {
      const { done, value } = task.next();
      if (done) return value;
      yield;
    }
    return undefined;
  } finally {
    task.return(undefined);
  }
}

/** Refunds the work of a task that succeeds, so that a method which keeps making progress keeps its turn. */
export function* rewarded<T>(clock: Budget, task: Task<T | undefined>): Task<T | undefined> {
  try {
    for (let work = 0; ; yield) {
      const before = clock.work;
      const { done, value } = task.next();
      work += clock.work - before;
      if (done && value !== undefined) clock.refunded += work;
      if (done) return value;
    }
  } finally {
    task.return(undefined);
  }
}

export function complete<T>(task: Task<T>): T {
  for (;;) {
    const { done, value } = task.next();
    if (done) return value;
  }
}
