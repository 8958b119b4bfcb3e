// No state is known in a folded table, so a clause of a goal becomes conditions on the places of
// its machines as well as on channels.
import { type Context, PRICE } from '../core/context.js';
import { type Condition, type Custom, isCustom, keyOf, type Placed } from '../core/filter.js';
import type { Clause } from '../core/goals.js';
import { groupBy } from '../core/group-by.js';
import type { Way } from '../core/moves.js';
import type { Table } from '../core/table.js';

export function positionOfMachine({ automata }: Table, machine: string): number {
  return automata.positions.get(`machine ${machine}`)!;
}

/** The condition that a visible machine is in one of some states. */
export function inStates(table: Table, machine: string, states: Iterable<string>): Placed {
  return { position: positionOfMachine(table, machine), condition: { heads: new Set(states) } };
}

/**
 * A way of a clause, and the states for which it is one, of the machines that the clause depends on.
 */
type WayInStates = { way: Way; states: string[] };

/** Each global state of a clause fits all the conditions of one of these lists. */
export function waysOnWords(
  table: Table,
  { states = new Map(), dependsOn, ways }: Clause,
): Placed[][] {
  const { context, visible } = table;
  const varied = context.each(dependsOn).filter((machine) => visible.has(machine));
  const fixed = context
    .each(states)
    .filter(([machine]) => visible.has(machine) && !context.each(varied).includes(machine))
    .map(([machine, allowed]) => inStates(table, machine, allowed));

  function allowedStates(machine: string): string[] {
    const allowed = states.get(machine);
    return context.states(machine).filter((state) => !allowed || allowed.has(state));
  }
  const found: WayInStates[] = [];
  for (const known of context.combinations(varied, allowedStates)) {
    for (const way of ways(known)) {
      found.push({ way, states: context.each(known.values(), PRICE.keep) });
    }
  }

  // Equal ways that differ only in the state of the last machine are tested together. Just one
  // machine varies within a group, so the conditions pass exactly the union of its members.
  const customs = new Map<Custom, number>();
  const groups = groupBy(found, ({ way, states }) => [
    JSON.stringify([states.slice(0, -1), spelling(context, way, customs)]),
  ]);
  return [...groups.values()].map((group) => {
    const onMachines = varied.map((machine, at) => {
      const own = group.map(({ states }) => states[at]);
      return inStates(table, machine, own);
    });
    return [...fixed, ...onMachines, ...table.place(group[0].way)];
  });
}

/** A text that two ways share only if they are equal. `customs` numbers the custom conditions. */
function spelling(context: Context, way: Way, customs: Map<Custom, number>): string[][] {
  function spell(condition: Condition): string {
    if (!isCustom(condition)) return keyOf(context, condition);
    if (!customs.has(condition)) customs.set(condition, customs.size);
    return `custom ${customs.get(condition)}`;
  }
  return [...way].map(([channel, condition]) => [channel, spell(condition)]).sort();
}
