// Limits on time and memory for work on sets outside a search.
import { InputError } from '../../shared/errors.js';
import { Allowance, Stopped } from '../support/allowance.js';
import { Store } from './store.js';

/** Runs work that a file controls and that has no partial result. Refuses the file if time or memory runs out. */
export function withinLimits<T>(file: string, seconds: number, work: (store: Store) => T): T {
  const result = Allowance.of(seconds).attempt((meter) => work(new Store(meter)));
  if (!(result instanceof Stopped)) return result;
  const reasons = {
    time: `takes more than the limit of ${seconds} s (--timeout)`,
    memory: 'outgrows the limit on memory',
  };
  throw new InputError(file, '', reasons[result.lacking]);
}
