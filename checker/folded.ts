// Folded tables: one set of words, in which a machine is a place that always holds one letter, its state.
import { type Node, NONE } from '../shared/certificate.js';
import type { Folded, Rows, Step } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import { type Context, type Known, PRICE } from './context.js';
import { type Body, type Filter, keyOf, type Placed } from './filter.js';
import { blocking, effectOf, type Way } from './moves.js';
import type { Consistent } from './proof.js';
import { type GlobalState, reject } from './rejection.js';
import { type Letter, setOf } from './start.js';
import { type Slice, Table } from './table.js';
import type { Case, Goal } from './violations.js';

/** No state is known from the entry, since all are in the words. */
const known: Known = new Map();

export const machinesOf = (context: Context, { order }: Folded): string[] =>
  context.each(order).flatMap((place) => (place.startsWith('machine ') ? place.slice('machine '.length) : []));

/** The table starts from the initial states, or from the `end` of a run. */
export function checkFolded(context: Context, rows: Rows, folded: Folded, end?: GlobalState): Consistent {
  const machines = machinesOf(context, folded);
  if (rows.table.length === 0 || rows.table[0][2] || rows.machines.length > 0 || rows.synchronous?.length) {
    reject('folded', 'the table needs one entry, and no rows, priorities or synchronous channels');
  }
  const table = new Table(context, rows, new Set(machines), context.certificate.folded.get(rows));
  const joined = [...table.kept].find((name) => context.channel(name).capacity === 0);
  if (joined) reject('folded', `${show(joined)} has capacity 0`);
  const [entry] = table.entries.values();

  const levels = new Map<Node, Level[]>();
  /** A filter copies what comes before it, so it is enough to try it on what can remain of the set where it starts. */
  function escape(slice: Slice, actions: Placed[], staying?: Node): GlobalState | undefined {
    const filter = table.filters.compile(actions);
    const found = levels.get(slice.set) ?? levels.set(slice.set, [levelOf([slice.set])]).get(slice.set)!;
    const escapes = (set: Node): boolean => !!table.escape({ known, set }, filter, staying && set);
    return context.some(remainders(table, found, filter), escapes) ? table.escape(slice, filter, staying) : undefined;
  }

  /** Step: these moves, which are of one machine and have one action, lead from the set into it. */
  function checkStep(moves: Step[], lost?: true): void {
    const [{ machine, on }] = moves;
    const effect = on && !lost ? table.place([[on, effectOf(moves[0], context.channel(on).capacity)]]) : [];
    const escaping = escape(entry, [rewriting(table, moves), ...effect], entry.set);
    const move = moves.find(({ from }) => from === escaping?.state[machine]) ?? moves[0];
    if (escaping) reject('step', 'this move leads out of the table', escaping, { ...move, lost });
  }

  function meet(slice: Slice, goal: Goal): GlobalState | undefined {
    let found: GlobalState | undefined;
    for (const each of context.each(goal)) for (const tests of productsOf(table, each)) found ??= escape(slice, tests);
    return found;
  }

  let blocked: Slice | undefined;
  function exclude(goal: Goal): void {
    for (const each of goal) {
      const besides = each.besides?.().map((other) => ({ ...other, states: each.states }));
      const violation = besides ? meet((blocked ??= checkBlocked(table, entry, folded)), besides) : meet(entry, [each]);
      if (violation) reject('exclusion', 'the table allows a violation', violation);
    }
  }

  const letters = machines.map((name): Letter => [positionOf(table, name), context.starts(name, end?.state)]);
  const lacking = table.escape({ known, set: setOf(table, end?.content ?? {}, letters) }, [], entry.set);
  if (lacking) reject('initial', 'the table lacks an initial state', lacking);
  for (const machine of machines) {
    for (const moves of groupsOf(context, machine)) {
      checkStep(moves);
      if (moves[0].send && context.channel(moves[0].on!).lossy) checkStep(moves, true);
    }
  }
  return { table, exclude, meet };
}

/** A machine's moves in groups with one action. A group has at most one move from each state: the nth with that action. */
function groupsOf(context: Context, machine: string): Iterable<Step[]> {
  const counts = new Map<string, number>();
  function keysOf({ from, send, receive, on }: Step): string[] {
    const alike = JSON.stringify([from, send, receive, on]);
    counts.set(alike, (counts.get(alike) ?? 0) + 1);
    return [JSON.stringify([counts.get(alike), send, receive, on])];
  }
  return groupBy(context.each([...context.machine(machine).states.values()].flat(), PRICE.keep), keysOf).values();
}

/** What can remain of a set once the places before some position have been read, and which of that has each letter. */
type Level = { nodes: Node[]; having: Map<string, Node[]> };
const levelOf = (nodes: Node[]): Level => ({ nodes, having: groupBy(nodes, ({ edges }) => edges.keys()) });

/** The nodes at which a filter can start and pass something. Extends the levels of a set as far as that needs. */
function remainders({ context, automata }: Table, levels: Level[], filter: Filter): Node[] {
  const position = Math.min(filter.position, automata.positions.size);
  for (let at = levels.length - 1; at < position; at++) {
    const reached = new Set(context.each(levels[at].nodes, PRICE.keep));
    for (const node of reached) {
      const onward = context.each([node.next, ...node.edges.values()]);
      if (node.position === at) for (const next of onward) reached.add(next);
    }
    levels.push(levelOf([...reached].filter((node) => node.position > at)));
  }
  const [{ nodes, having }, { edges, others, ends, forks }] = [levels[position], filter.body()];
  return !edges || others || ends || forks ? nodes : [...edges.keys()].flatMap((letter) => having.get(letter) ?? []);
}

/** Blocked: each link's set holds the states of the one before in which its machines cannot move. Gives the last. */
function checkBlocked(table: Table, whole: Slice, { blocked = [] }: Folded): Slice {
  const { context, filters } = table;
  function idleBefore(next: Filter, machine: string): Filter {
    if (!table.visible.has(machine)) reject('blocked', `${show(machine)} is not visible`);
    const ways = (one: Known): Way[] => blocking(context, context.movesOf(one), known);
    const products = productsOf(table, { watches: [machine], ways });
    if (products.flat().some(([at]) => at >= next.position))
      reject('blocked', `${show(machine)} overlaps the next one`);
    const forks = products.map((tests) => filters.compile(tests, next));
    const first = forks.reduce((least, { position }) => Math.min(least, position), positionOf(table, machine));
    return filters.create(first, () => ({ forks }));
  }
  return blocked.reduce((slice, [machines, name]): Slice => {
    const set = name === null ? NONE : table.node(name);
    const lacking = table.escape(slice, machines.reduceRight(idleBefore, filters.done), set);
    if (lacking) reject('blocked', 'the next set lacks a state in which these machines are blocked', lacking);
    return { known, set };
  }, whole);
}

/** A case as tests of states and channels. States of its last machine that have the same way share one test. */
function productsOf(table: Table, { states = new Map(), watches, ways }: Case): Placed[][] {
  const { context, visible } = table;
  const watched = context.each(watches).filter((name) => visible.has(name));
  const others = context.each(states).filter(([name]) => visible.has(name) && !context.each(watched).includes(name));
  const needed = others.map(([name, set]) => inStates(table, name, set));
  const found: { way: Way; some: string[] }[] = [];
  const allowed = (name: string): string[] => context.states(name).filter((one) => states.get(name)?.has(one) ?? true);
  for (const some of context.combinations(watched, allowed)) {
    for (const way of ways(some)) found.push({ way, some: context.each(some.values(), PRICE.keep) });
  }
  const keys = (way: Way): string[][] => [...way].map(([channel, test]) => [channel, keyOf(test)]);
  const groups = groupBy(found, ({ way, some }) => [JSON.stringify([some.slice(0, -1), keys(way)])]);
  return [...groups.values()].map((group) => {
    const listed = (at: number): string[] => group.map(({ some }) => some[at]);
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

/** The items that have each key. */
function groupBy<T>(items: T[], keysOf: (item: T) => Iterable<string>): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) for (const key of keysOf(item)) if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  return groups;
}
