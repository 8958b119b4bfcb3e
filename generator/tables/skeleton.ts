import { InputError } from '../../shared/errors.js';
import { combinations, type System } from '../core/system.js';
import { type View, wholeView } from '../core/view.js';
import { feedbackVertexSet, restingComposites, restingCount, restingStates } from './enough.js';
import { printHeader, printStates, tableName } from './print.js';

const MOST_ENTRIES = 10_000;

export function describeEnough(view: View): string {
  const resting = restingStates(view);
  const sets = view.machines.map(
    ({ states }, machine) => `{${[...resting[machine]].map((state) => tableName(states[state])).join(' ')}}`,
  );
  const theorem = view.synchronous.includes(true) ? '8.8' : '9.7';
  return `by Thm ${theorem}, the ${restingCount(resting)} entries for ${sets.join(' x ')} are enough`;
}

/** A table with `?` for each entry that the designer must write: the fewer of those that the theorems ask for. */
export function skeleton(system: System, synchronous: number[], file: string): string {
  const view = wholeView(system, synchronous);
  const resting = restingStates(view);
  const all = system.machines.map(({ states }) => new Set(states.keys()));
  if (restingCount(resting) > MOST_ENTRIES) {
    throw new InputError(
      file,
      '',
      `a skeleton would have more than ${MOST_ENTRIES} entries; start from "prove" and "explain --enough"`,
    );
  }
  let [rows, why] = [restingComposites(resting), describeEnough(view)];
  if (restingCount(all) <= MOST_ENTRIES) {
    const cut = feedbackVertexSet(view, [...combinations(all.map((states) => [...states]))]);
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
