import { InputError } from '../../shared/errors.js';
import { combinations, type System } from '../semantics/system.js';
import { type Projection, wholeProjection } from '../semantics/projection.js';
import { Allowance, Stopped } from '../support/allowance.js';
import { count } from '../support/count.js';
import { feedbackVertexSet, restingComposites, restingCount, restingStates } from './enough.js';
import { isBare, printHeader, printStates, tableName } from './print.js';

const MOST_ENTRIES = 10_000;
/** The states of all the entries together. */
const MOST_NAMES = 1_000_000;
/** The share of the time for seeking fewer entries than Thms 8.8 and 9.7 ask for. */
const CUTTING = 0.8;

export function describeEnough(projection: Projection): string {
  const resting = restingStates(projection);
  const sets = projection.machines.map(
    ({ states }, machine) => `{${[...resting[machine]].map((state) => tableName(states[state])).join(' ')}}`,
  );
  const theorem = projection.synchronous.includes(true) ? '8.8' : '9.7';
  const number = restingCount(resting);
  const entries = number === 1 ? 'entry' : Number.isSafeInteger(number) ? `${number} entries` : 'entries';
  return `by Thm ${theorem}, the ${entries} for ${sets.join(' x ')} ${number === 1 ? 'is' : 'are'} enough`;
}

/** A table with `?` for each entry that the designer must write: the fewer of those that the theorems ask for. */
export function skeleton(system: System, synchronous: number[], file: string, timeout?: number): string {
  const allowance = Allowance.of(timeout).part(CUTTING);
  const most = Math.min(MOST_ENTRIES, Math.ceil(MOST_NAMES / system.machines.length));
  const projection = wholeProjection(system, synchronous);
  const resting = restingStates(projection);
  const all = system.machines.map(({ states }) => new Set(states.keys()));
  if (restingCount(resting) > most) {
    throw new InputError(
      file,
      '',
      `a skeleton would have more than ${count(most, 'entry', 'entries')}; start from "prove" and "explain --enough"`,
    );
  }
  let [rows, why] = [restingComposites(resting), describeEnough(projection)];
  if (restingCount(all) <= most) {
    const composites = [...combinations(all.map((states) => [...states]))];
    const cut = allowance.attempt((meter) => feedbackVertexSet(projection, composites, meter));
    if (!(cut instanceof Stopped) && cut.length < rows.length) {
      const enough =
        cut.length === 1 ? 'this entry is enough: it meets' : `these ${cut.length} entries are enough: they meet`;
      [rows, why] = [cut, `by Thm 9.8, ${enough} every cycle`];
    }
  }
  const form = isBare(projection) ? 'an expression such as "a* b | c"' : 'products such as "[x: a* b, y: c] | []"';
  return [
    `# ${why[0].toUpperCase()}${why.slice(1)}.`,
    `# Replace each ? by ${form}, or by {} for the empty set.`,
    ...printHeader(projection),
    ...rows.map((states) => `${printStates(system, states)}: ?`),
    '',
  ].join('\n');
}
