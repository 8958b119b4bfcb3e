import { InputError } from '../../shared/errors.js';
import { combinations, type System } from '../model/system.js';
import { type Projection, wholeProjection } from '../model/projection.js';
import { feedbackVertexSet, restingComposites, restingCount, restingStates } from './enough.js';
import { printHeader, printStates, tableName } from './print.js';

const MOST_ENTRIES = 10_000;

export function describeEnough(projection: Projection): string {
  const resting = restingStates(projection);
  const sets = projection.machines.map(
    ({ states }, machine) => `{${[...resting[machine]].map((state) => tableName(states[state])).join(' ')}}`,
  );
  const theorem = projection.synchronous.includes(true) ? '8.8' : '9.7';
  return `by Thm ${theorem}, the ${restingCount(resting)} entries for ${sets.join(' x ')} are enough`;
}

/** A table with `?` for each entry that the designer must write: the fewer of those that the theorems ask for. */
export function skeleton(system: System, synchronous: number[], file: string): string {
  const projection = wholeProjection(system, synchronous);
  const resting = restingStates(projection);
  const all = system.machines.map(({ states }) => new Set(states.keys()));
  if (restingCount(resting) > MOST_ENTRIES) {
    throw new InputError(
      file,
      '',
      `a skeleton would have more than ${MOST_ENTRIES} entries; start from "prove" and "explain --enough"`,
    );
  }
  let [rows, why] = [restingComposites(resting), describeEnough(projection)];
  if (restingCount(all) <= MOST_ENTRIES) {
    const cut = feedbackVertexSet(projection, [...combinations(all.map((states) => [...states]))]);
    if (cut.length < rows.length)
      [rows, why] = [cut, `by Thm 9.8, these ${cut.length} entries are enough: they meet every cycle`];
  }
  const bare = system.channels.length - synchronous.length === 1;
  const form = bare ? 'an expression such as "a* b | c"' : 'products such as "[x: a* b, y: c] | []"';
  return [
    `# ${why[0].toUpperCase()}${why.slice(1)}.`,
    `# Replace each ? by ${form}, or by {} for the empty set.`,
    ...printHeader(system, synchronous),
    ...rows.map((states) => `${printStates(system, states)}: ?`),
    '',
  ].join('\n');
}
