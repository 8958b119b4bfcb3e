// Folded tables: one set of words, in which a machine is a place that always holds one letter, its state.
import { type Node, NONE } from '../shared/certificate.js';
import type { Rows, Step } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import { type Context, type Known, PRICE } from './context.js';
import { type Body, type Filter, keyOf, type Output, type Placed } from './filter.js';
import { blocking, effectOf, type Way } from './moves.js';
import { checkInitial, type Consistent } from './proof.js';
import { type GlobalState, reject } from './rejection.js';
import { type Letter, type Slice, Table } from './table.js';
import type { Case, Goal } from './violations.js';

/** No state is known from the entry, since all are in the words. */
const known: Known = new Map();

export const machinesOf = (context: Context, { folded }: Rows): string[] =>
  context.each(folded!.order).flatMap((place) => (place.startsWith('machine ') ? place.slice('machine '.length) : []));

/** The table starts from the initial states, or from the `end` of a run. */
export function checkFolded(context: Context, rows: Rows, end?: GlobalState): Consistent {
  const machines = machinesOf(context, rows);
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
    if (!escaping) return;
    // One of the moves from that state fails alone.
    if (moves.length > 1) for (const move of moves) if (move.from === escaping.state[machine]) checkStep([move], lost);
    reject('step', 'this move leads out of the table', escaping, { ...moves[0], lost });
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
      const violation = besides ? meet((blocked ??= checkBlocked(table, entry)), besides) : meet(entry, [each]);
      if (violation) reject('exclusion', 'the table allows a violation', violation);
    }
  }

  const letters = machines.map((name): Letter => [positionOf(table, name), context.starts(name, end?.state)]);
  checkInitial(table, end, letters);
  for (const machine of machines) {
    const all = context.states(machine).flatMap((state) => context.moves(machine, state));
    for (const moves of groupBy(all, ({ send, receive, on }) => [JSON.stringify([send, receive, on])]).values()) {
      checkStep(moves);
      if (moves[0].send && context.channel(moves[0].on!).lossy) checkStep(moves, true);
    }
  }
  return { table, exclude, meet };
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
function checkBlocked(table: Table, whole: Slice): Slice {
  const { context, filters } = table;
  function idleBefore(next: Filter, machine: string): Filter {
    if (!table.visible.has(machine)) reject('blocked', `${show(machine)} is not visible`);
    const ways = (one: Known): Way[] => blocking(context, context.movesOf(one), known);
    const products = productsOf(table, { watches: [machine], ways });
    if (products.flat().some(([at]) => at >= next.position)) reject('blocked', `${show(machine)} overlaps the next`);
    const forks = products.map((tests) => filters.compile(tests, next));
    const first = forks.reduce((least, { position }) => Math.min(least, position), positionOf(table, machine));
    return filters.create(first, () => ({ forks }));
  }
  return (table.rows.folded?.blocked ?? []).reduce((slice, [machines, name]): Slice => {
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
  const keys = (way: Way): string[][] => [...way].map(([channel, test]) => [channel, keyOf(context, test)]).sort();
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
  const bySource = [...groupBy(table.context.each(moves, PRICE.keep), ({ from }) => [from])];
  const edges = (next: Filter): [string, Output[]][] => bySource.map(([s, all]) => [s, all.map((m) => [m.to, next])]);
  const body = (next: Filter): Body => ({ edges: new Map(edges(next)) });
  return [positionOf(table, moves[0].machine), { custom: (filters, at, next) => filters.create(at, () => body(next)) }];
}

/** The items that have each key. */
function groupBy<T>(items: T[], keysOf: (item: T) => Iterable<string>): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) for (const key of keysOf(item)) if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  return groups;
}
