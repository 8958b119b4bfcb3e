// Folded tables: one set of words, in which a machine is a place that holds one letter, its state.
import type { Node } from '../../shared/certificate.js';
import type { Folded, Rows, Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { type Context, PRICE } from '../core/context.js';
import type { Custom, Filter, Output, Placed } from '../core/filter.js';
import type { Clause, Goal } from '../core/goals.js';
import { groupBy } from '../core/group-by.js';
import { effectOf } from '../core/moves.js';
import { type Content, type GlobalState, reject } from '../core/rejection.js';
import { type Entry, type Slice, Table } from '../core/table.js';
import { checkBlocked } from './blocked.js';
import { checkOneLetterEach, checkStartsInTime, isOfMachine } from './folded-shape.js';
import { inStates, positionOfMachine, waysOnWords } from './folded-ways.js';
import { Remainders } from './remainders.js';

/** The visible machines are those that have a place in the order. */
export function foldedMachines(context: Context, { order }: Folded): string[] {
  return context
    .each(order)
    .filter(isOfMachine)
    .map((place) => place.slice('machine '.length));
}

/** Folded: its words are global states, and it uses no rule that lacks an argument here. */
export function checkFolded(context: Context, rows: Rows, folded: Folded): FoldedTable {
  const [first, second] = rows.table.map(([, root, tree]) => ({ root, tree }));
  const listsMachines = rows.machines.length > 0;
  const hasSynchronous = (rows.synchronous ?? []).length > 0;
  if (!first || first.tree || listsMachines || hasSynchronous) {
    reject('folded', 'the table needs one entry, and no rows, priorities or synchronous channels');
  }

  const table = new FoldedTable(context, rows, folded, first.root);
  if (second) reject('table', 'a composite state has two entries', new Map());
  // A step of two machines changes two letters, and the argument is for one.
  for (const channel of table.kept) {
    if (context.channel(channel).capacity === 0)
      reject('folded', `${show(channel)} has capacity 0`);
  }
  checkOneLetterEach(table.automata);
  return table;
}

export class FoldedTable extends Table {
  /** The one entry, of which no state is known, since all are in the words. */
  readonly whole: Entry;
  readonly entries: Entry[];
  private readonly remainders = new Map<Node, Remainders>();
  /** A set with each global state of the table in which no machine can move, once it is checked. */
  private blocked?: Slice;

  constructor(
    context: Context,
    rows: Rows,
    private readonly folded: Folded,
    root: string,
  ) {
    super(context, new Set(foldedMachines(context, folded)), context.certificate.folded.get(rows)!);
    const known = new Map<string, string>();
    this.whole = { index: 0, known, set: this.node(root), leaves: [{ active: known }] };
    this.entries = [this.whole];
  }

  override node(name: string): Node {
    const set = super.node(name);
    const [first] = this.visible;
    if (first !== undefined) checkStartsInTime(name, set, positionOfMachine(this, first));
    return set;
  }

  entryAfter(): Entry {
    return this.whole;
  }

  slicesOf(statesOf: (machine: string) => string[], content: Content): Slice[] {
    const letters = [...this.visible].map((machine) => ({
      position: positionOfMachine(this, machine),
      choices: statesOf(machine),
    }));
    return [{ known: this.whole.known, set: this.setOf(content, letters) }];
  }

  /** The moves are of one machine. Its letter must be a state that one of them starts from. */
  stateChange(moves: Step[]): Placed[] {
    const bySource = groupBy(this.context.each(moves, PRICE.keep), ({ from }) => [from]);
    function edgesTo(next: Filter): Map<string, Output[]> {
      const edges = new Map<string, Output[]>();
      for (const [from, own] of bySource) {
        const outputs = own.map(({ to }) => ({ written: to, next }));
        edges.set(from, outputs);
      }
      return edges;
    }
    const build: Custom['build'] = (filters, position, next) =>
      filters.create(position, () => ({ edges: edgesTo(next) }));
    return [{ position: positionOfMachine(this, moves[0].machine), condition: { build } }];
  }

  waysToLack(moves: Step[]): Placed[][] {
    const { machine } = moves[0];
    const sources = new Set(moves.map(({ from }) => from));
    const others = this.context.states(machine).filter((state) => !sources.has(state));
    return [[inStates(this, machine, others)]];
  }

  findInGoal(slice: Slice, goal: Goal): GlobalState | undefined {
    for (const one of this.context.each(goal)) {
      for (const way of waysOnWords(this, one)) {
        const found = this.findPassingFast(slice, this.filters.compile(way));
        if (found) return found;
      }
    }
    return undefined;
  }

  findViolation(goal: Goal): GlobalState | undefined {
    for (const one of goal) {
      const found = one.besidesBlocking
        ? this.findStandstill(one.states, one.besidesBlocking())
        : this.findInGoal(this.whole, [one]);
      if (found) return found;
    }
    return undefined;
  }

  /**
   * A global state that a filter takes out of the table. If the filter maps each remainder into
   * itself, it maps the table into itself. Otherwise the walk from the root finds such a state.
   */
  findLeaving(filter: Filter): GlobalState | undefined {
    const { known, set: root } = this.whole;
    const isLeft = (set: Node): boolean =>
      this.findEscape({ known, set }, filter, set) !== undefined;
    if (!this.context.some(this.remaindersOf(root).whereStarts(filter), isLeft)) return undefined;
    return this.findEscape(this.whole, filter, root);
  }

  /** If no remainder of a set has a word that passes, the set has none, whatever `except` omits. */
  private findPassingFast(slice: Slice, filter: Filter): GlobalState | undefined {
    const passes = (set: Node): boolean =>
      this.findPassing({ known: slice.known, set }, filter) !== undefined;
    if (!this.context.some(this.remaindersOf(slice.set).whereStarts(filter), passes))
      return undefined;
    return this.findPassing(slice, filter);
  }

  /**
   * Checks `blocked`, once, and looks in the last set of its chain for what else a clause needs.
   */
  private findStandstill(states: Clause['states'], besidesBlocking: Goal): GlobalState | undefined {
    this.blocked ??= checkBlocked(this, this.whole, this.folded);
    const goal = besidesBlocking.map((one) => ({ ...one, states }));
    return this.findInGoal(this.blocked, goal);
  }

  private remaindersOf(set: Node): Remainders {
    if (!this.remainders.has(set)) {
      this.remainders.set(set, new Remainders(this.context, set, this.automata.positions.size));
    }
    return this.remainders.get(set)!;
  }
}

/** Step: each move of a visible machine takes each word of the table into the table. */
export function checkFoldedStep(table: FoldedTable): void {
  const { context } = table;
  for (const machine of table.visible) {
    const all = context.states(machine).flatMap((state) => context.moves(machine, state));
    // The moves that do the same to the same channel are tested together.
    const alike = groupBy(all, ({ send, receive, on }) => [JSON.stringify([send, receive, on])]);
    for (const moves of alike.values()) {
      const { send, on } = moves[0];
      checkMovesStay(table, moves);
      if (send && context.channel(on!).lossy) checkMovesStay(table, moves, true);
    }
  }
}

function checkMovesStay(table: FoldedTable, moves: Step[], lost?: true): void {
  const [first] = moves;
  const conditions = table.stateChange(moves);
  if (first.on && !lost) {
    const effect = effectOf(first, table.context.channel(first.on).capacity);
    conditions.push(...table.place([[first.on, effect]]));
  }
  const escaping = table.findLeaving(table.filters.compile(conditions));
  if (!escaping) return;

  // The obligation has failed. One of the moves from that state fails alone, and is the one to
  // name.
  if (moves.length > 1) {
    const suspects = moves.filter(({ from }) => from === escaping.state[first.machine]);
    for (const move of suspects) checkMovesStay(table, [move], lost);
  }
  reject('step', 'this move leads out of the table', escaping, { ...first, lost });
}
