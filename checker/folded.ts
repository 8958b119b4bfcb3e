// Folded tables: one set of words, in which a machine is a place that always holds one letter, its state.
import { type Node, NONE } from '../shared/certificate.js';
import type { Step } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import { type Known, PRICE } from './context.js';
import { type Body, type Filter, keyOf, type Placed } from './filter.js';
import { blocking, effectOf, type Way } from './moves.js';
import { type Consistent, wholeOf } from './proof.js';
import { type GlobalState, reject } from './rejection.js';
import { type End, startOf } from './run.js';
import type { Slice, Table } from './table.js';
import type { Case, Goal } from './violations.js';

const known: Known = new Map();

/** The table starts from the initial states, or from the `end` of a run. */
export function checkFolded(table: Table, end?: End): Consistent {
  const { context, rows, filters } = table;
  const [entry] = table.entries.values();
  if (!entry || entry.tree || rows.machines.length > 0 || rows.synchronous?.length) {
    reject('folded', 'the table needs one entry, and no rows, priorities or synchronous channels');
  }
  for (const name of table.kept)
    if (context.channel(name).capacity === 0) reject('folded', `${show(name)} has capacity 0`);

  const remainders = new Map<Node, Set<Node>[]>();
  /** A filter copies what comes before it, so it is enough to try it on what can remain of the set where it starts. */
  function escape(slice: Slice, actions: Placed[], staying?: Node): GlobalState | undefined {
    const [filter, starts] = [filters.compile(actions), remainders.get(slice.set) ?? remaindersOf(table, slice.set)];
    remainders.set(slice.set, starts);
    const passes = (set: Node): boolean => !table.escape({ known, set }, filter, staying && set);
    return context.every(starts.at(filter.position) ?? [slice.set], passes)
      ? undefined
      : table.escape(slice, filter, staying);
  }

  /** Step: these moves, which are of one machine and have one action, lead from the set into it. */
  function checkStep(moves: Step[], lost?: true): void {
    const [{ machine, on }] = moves;
    const effect = on && !lost ? table.place([[on, effectOf(moves[0], context.channel(on).capacity)]]) : [];
    const escaping = escape(entry, [rewriting(table, moves), ...effect], entry.set);
    const move = moves.find(({ from }) => from === escaping?.state[machine]) ?? moves[0];
    if (escaping) reject('step', 'this move leads out of the table', escaping, { ...move, lost });
  }

  function meet(slice: Slice, _: unknown, goal: Goal): GlobalState | undefined {
    let found: GlobalState | undefined;
    for (const tests of goal.flatMap((each) => productsOf(table, each))) found ??= escape(slice, tests);
    return found;
  }

  let blocked: Slice | undefined;
  function exclude(goal: Goal): void {
    for (const each of goal) {
      const besides = each.besides?.().map((other) => ({ ...other, states: each.states }));
      const violation = meet(besides ? (blocked ??= checkBlocked(table, entry)) : entry, null, besides ?? [each]);
      if (violation) reject('exclusion', 'the table allows a violation', violation);
    }
  }

  const initial = (name: string): string[] => (end ? [end.known.get(name)!] : context.machine(name).initial);
  const letters = [...table.visible].map((name): [number, string[]] => [positionOf(table, name), initial(name)]);
  const lacking = table.escape({ known, set: startOf(table, end ?? { words: [] }, letters) }, [], entry.set);
  if (lacking) reject('initial', 'the table lacks an initial state', lacking);
  const action = ({ send, receive, on }: Step): string => JSON.stringify([send, receive, on]);
  for (const machine of table.visible) {
    // A group has at most one move from each state: the nth with its action.
    const alike = context.states(machine).flatMap((state) => groupBy(context.moves(machine, state), action));
    const numbered = alike.flatMap((moves) => moves.map((move, nth) => ({ move, key: nth + action(move) })));
    for (const moves of groupBy(numbered, ({ key }) => key).map((group) => group.map(({ move }) => move))) {
      checkStep(moves);
      if (moves[0].send && context.channel(moves[0].on!).lossy) checkStep(moves, true);
    }
  }
  return { table, leaves: new Map([[entry, [wholeOf(entry)]]]), exclude, meet };
}

/** For each position, what can remain of a set once the places before it have been read. */
function remaindersOf({ context, automata }: Table, set: Node): Set<Node>[] {
  const remainders = [new Set([set])];
  for (const position of automata.places.keys()) {
    const reached = new Set(context.each(remainders[position]));
    for (const node of reached) {
      if (node.position === position)
        for (const next of context.each([node.next, ...node.edges.values()])) reached.add(next);
    }
    remainders.push(new Set([...reached].filter((node) => node.position > position)));
  }
  return remainders.slice(0, -1);
}

/** Blocked: each link's set holds the states of the one before in which its machines cannot move. Gives the last. */
function checkBlocked(table: Table, whole: Slice): Slice {
  const { context, filters } = table;
  function idleBefore(next: Filter, machine: string): Filter {
    if (!table.visible.has(machine)) reject('blocked', `${show(machine)} is not visible`);
    const ways = (one: Known): Way[] => blocking(context, context.moves(machine, one.get(machine)!), known);
    const products = productsOf(table, { watches: [machine], ways });
    if (products.flat().some(([at]) => at >= next.position))
      reject('blocked', `${show(machine)} overlaps the next machine`);
    const forks = products.map((tests) => filters.compile(tests, next));
    const first = forks.reduce((least, { position }) => Math.min(least, position), positionOf(table, machine));
    return filters.create(first, () => ({ forks }));
  }
  return (table.rows.folded?.blocked ?? []).reduce((slice, [machines, name]): Slice => {
    const set = name === null ? NONE : table.node(name);
    const lacking = table.escape(slice, machines.reduceRight(idleBefore, filters.done), set);
    return lacking
      ? reject('blocked', 'the next set lacks a state in which these machines are blocked', lacking)
      : { known, set };
  }, whole);
}

/** A case as tests of states and channels. States of its last machine that have the same way share one test. */
function productsOf(table: Table, { states = new Map(), watches, ways }: Case): Placed[][] {
  const { context, visible } = table;
  const needed = context.each(states).flatMap(([name, set]) => (visible.has(name) ? [inStates(table, name, set)] : []));
  const watched = watches.filter((name) => visible.has(name));
  if (watched.length === 0) return ways(known).map((way) => [...needed, ...table.place(way)]);
  const found = [...context.combinations(watched.map((name) => [name, context.states(name)]))].flatMap((some) =>
    context.each(ways(some), PRICE.keep).map((way) => ({ way, states: [...some.values()] })),
  );
  const keys = (way: Way): string[][] => [...way].map(([channel, test]) => [channel, keyOf(test)]);
  return groupBy(found, ({ way, states }) => JSON.stringify([states.slice(0, -1), keys(way)])).map((group) => {
    const listed = (at: number): string[] => group.map(({ states }) => states[at]);
    return [...needed, ...watched.map((name, at) => inStates(table, name, listed(at))), ...table.place(group[0].way)];
  });
}

const positionOf = ({ automata }: Table, machine: string): number => automata.positions.get(`machine ${machine}`)!;

export function inStates(table: Table, machine: string, states: Iterable<string>): Placed {
  return [positionOf(table, machine), { heads: new Set(states) }];
}

/** Lets only the states pass from which a machine has one of these moves, and puts the next state in their place. */
export function rewriting(table: Table, moves: Step[]): Placed {
  const body = (next: Filter): Body => ({ edges: new Map(moves.map(({ from, to }) => [from, [to, next]])) });
  return [positionOf(table, moves[0].machine), { custom: (filters, at, next) => filters.create(at, () => body(next)) }];
}

function groupBy<T>(items: T[], key: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) if (!groups.get(key(item))?.push(item)) groups.set(key(item), [item]);
  return [...groups.values()];
}
