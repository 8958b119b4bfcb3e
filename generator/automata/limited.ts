import { InputError } from '../../shared/errors.js';
import { Store } from './store.js';
import { Budget, Exhausted, Meter, OutOfTime } from '../support/budget.js';

/** Runs work on automata that a file controls, and refuses the file if they outgrow the time or the memory. */
export function withinLimits<T>(file: string, seconds: number, work: (store: Store) => T): T {
  const clock = new Budget(Date.now() + 1000 * seconds);
  // There is no other search to make room for, so a step may take all the time there is.
  clock.sliceStart = Infinity;
  try {
    return work(new Store(new Meter(clock)));
  } catch (error) {
    if (error instanceof OutOfTime)
      throw new InputError(file, '', `its automata take more than the limit of ${seconds} s`);
    if (error instanceof Exhausted || error instanceof RangeError)
      throw new InputError(file, '', 'its automata outgrow the limit on memory');
    throw error;
  }
}
