// Cooperative scheduling by counted work. A search is a generator, and the functions here combine and limit such tasks.
import { type Budget, isExhaustion, Meter, OutOfTime } from '../../support/budget.js';
import { SHARES, TURNS } from './tuning.js';

/** A computation that yields when another may run. */
export type Task<T = void> = Generator<void, T, void>;

/** A task with its share of the work, and the work of the others that passes before it starts. */
export interface WeightedTask<T> {
  task: Task<T | undefined>;
  weight: number;
  delay?: number;
}

/** Runs tasks in turn by counted work, until one returns a value or all have ended. */
export function* race<T>(budget: Budget, tasks: WeightedTask<T>[]): Task<T | undefined> {
  // Sorted by the virtual time at which each is due, the next one last.
  const queue = tasks.map(({ task, weight, delay = 0 }) => ({ task, weight, due: delay }));
  queue.reverse().sort((a, b) => b.due - a.due);
  try {
    while (queue.length > 0) {
      budget.checkDeadline();
      const current = queue[queue.length - 1];
      const before = budget.work - budget.refunded;
      const { done, value } = current.task.next();
      if (done && value !== undefined) return value;
      queue.pop();
      if (!done) {
        current.due += (budget.work - budget.refunded - before) / current.weight;
        queue.splice(placeFor(current.due, queue), 0, current);
      }
      yield;
    }
    return undefined;
  } finally {
    for (const { task } of queue) task.return(undefined);
  }
}

/** The first place in a queue, latest first, whose task is due by this time. Among equals, a newcomer waits longest. */
function placeFor(due: number, queue: { due: number }[]): number {
  let [low, high] = [0, queue.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (queue[middle].due <= due) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Gives a search its own memory account, and drops the search if it outgrows that or the stack, or fails. */
export function* contained<T>(budget: Budget, search: (meter: Meter) => Task<T | undefined>): Task<T | undefined> {
  const meter = new Meter(budget);
  try {
    return yield* search(meter);
  } catch (error) {
    if (error instanceof OutOfTime) throw error;
    if (isExhaustion(error)) budget.exhausted = true;
    else budget.faults.add(String(error));
    budget.stack = 0;
    budget.sliceStart = budget.work;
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
export function* rewarded<T>(budget: Budget, task: Task<T | undefined>): Task<T | undefined> {
  try {
    for (let work = 0; ; yield) {
      const before = budget.work;
      const { done, value } = task.next();
      work += budget.work - before;
      if (done && value !== undefined) budget.refunded += SHARES.refund * work;
      if (done) return value;
    }
  } finally {
    task.return(undefined);
  }
}

/** Lets this much counted work pass. */
export function* rest(budget: Budget, work: number): Task {
  for (let left = work; left > 0; left -= TURNS.idle) {
    budget.idle(TURNS.idle);
    yield;
  }
}

/**
 * Drops a search, and so frees its memory, once it has done this much work in vain while it is `outrun`. It begins again
 * when that has ceased.
 */
export function* patient(
  budget: Budget,
  patience: number,
  outrun: () => boolean,
  begin: () => Task<undefined>,
): Task<undefined> {
  const task = begin();
  try {
    for (let spent = 0; spent < patience || !outrun(); yield) {
      const before = budget.work - budget.refunded;
      if (task.next().done) return undefined;
      spent += budget.work - budget.refunded - before;
    }
  } finally {
    task.return(undefined);
  }
  for (; outrun(); yield) budget.idle(TURNS.idle);
  return yield* begin();
}

/** Runs a task for about this much work, or until it is not wanted. Says whether it has ended, or time has. */
export async function advance(
  task: Task<unknown>,
  budget: Budget,
  work: number,
  wanted: () => boolean,
): Promise<boolean> {
  const limit = budget.work + work;
  try {
    for (let resumed = Date.now(); budget.work < limit && wanted();) {
      if (task.next().done) return true;
      if (Date.now() - resumed < TURNS.pauseAfter) continue;
      await new Promise(setImmediate);
      resumed = Date.now();
    }
    return false;
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    budget.late = true;
    return true;
  }
}

/** Runs a task until it has done this much work of its own, and then gives it up. */
export function* within<T>(budget: Budget, work: number, task: Task<T | undefined>): Task<T | undefined> {
  try {
    for (let left = work; left > 0; yield) {
      const before = budget.work;
      const { done, value } = task.next();
      if (done) return value;
      left -= budget.work - before;
    }
    return undefined;
  } finally {
    task.return(undefined);
  }
}

export function* discard(task: Task<unknown>): Task<undefined> {
  yield* task;
  return undefined;
}
