// Plain tables, which have an entry for each composite state (Thms 8.5 and 9.4).
import { NONE } from '../../shared/certificate.js';
import type { Rows, Step } from '../../shared/documents.js';
import type { Context, Known } from './context.js';
import type { Condition, Filter, Placed } from './filter.js';
import { type Goal, waysOf } from './goals.js';
import { effectOf, partnersOf, type Way } from './moves.js';
import { type Content, type GlobalState, reject } from './rejection.js';
import { type Entry, type Leaf, type Slice, Table } from './table.js';

export class PlainTable extends Table {
  readonly entries: Entry[] = [];
  private readonly machines: string[];
  /** For each of `machines`, a number for each of its states. Keys made of these are short. */
  private readonly numbers: Map<string, number>[];
  private readonly byKey = new Map<string, Entry>();
  private readonly compiledWays = new WeakMap<Way, Filter>();

  constructor(context: Context, { machines, table: rows }: Rows) {
    super(context, new Set(machines), context.certificate);
    this.machines = machines;
    this.numbers = machines.map(
      (machine) => new Map(context.states(machine).map((state, number) => [state, number])),
    );
    for (const [index, [states, node, tree]] of rows.entries()) {
      // An entry with an unknown state, which an edit may have removed, is ignored. That is sound,
      // since the obligations are checked for the table that is left.
      if (!states.every((state, at) => this.numbers[at].has(state))) continue;
      const known = new Map(states.map((state, at) => [machines[at], state]));
      const key = this.keyOf(known, []);
      if (this.byKey.has(key)) reject('table', 'a composite state has two entries', known);
      const entry = { index, known, set: this.node(node), tree, leaves: [{ active: known }] };
      this.byKey.set(key, entry);
      this.entries.push(entry);
    }
  }

  entryAfter(known: Known, moves: Step[]): Entry | undefined {
    return this.byKey.get(this.keyOf(known, moves));
  }

  *slicesOf(statesOf: (machine: string) => string[], content: Content): Generator<Slice> {
    const set = this.setOf(content);
    for (const known of this.context.combinations(this.machines, statesOf)) yield { known, set };
  }

  /** The words hold no states. A move changes the entry instead. */
  stateChange(): Placed[] {
    return [];
  }

  /** The entry fixes each machine's state, so a move of the entry starts from all its words. */
  waysToLack(): Placed[][] {
    return [];
  }

  findInGoal(slice: Slice, goal: Goal, leaf?: Leaf): GlobalState | undefined {
    for (const way of waysOf(this.context, goal, leaf?.active ?? slice.known)) {
      const filter = leaf?.heads ? this.placeAt(leaf, way) : this.compiled(way);
      const found = this.findPassing(slice, filter);
      if (found) return found;
    }
    return undefined;
  }

  findViolation(goal: Goal): GlobalState | undefined {
    for (const entry of this.context.each(this.entries)) {
      const found = this.findInGoal(entry, goal);
      if (found) return found;
    }
    return undefined;
  }

  /** Many entries are tested for one way, and then share its filter and that filter's memo. */
  private compiled(way: Way): Filter {
    if (!this.compiledWays.has(way)) {
      this.compiledWays.set(way, this.filters.compile(this.place(way)));
    }
    return this.compiledWays.get(way)!;
  }

  private keyOf(known: Known, moves: Step[]): string {
    const numbers = this.context.each(this.machines).map((machine, at) => {
      const move = moves.find((one) => one.machine === machine);
      return this.numbers[at].get(move ? move.to : known.get(machine)!);
    });
    return numbers.join();
  }
}

/** The moves of one or two machines that make a step, and what the step does to a channel. */
type Transition = { moves: Step[]; effects: [channel: string, Condition][] };

/** Step: each step of an active machine takes each content of its leaf into the table. */
export function checkStep(table: PlainTable, synchronous: Set<string>): void {
  for (const entry of table.entries) {
    for (const leaf of entry.leaves) {
      for (const move of table.context.movesOf(leaf.active)) {
        if (isRuledOut(move, leaf)) continue;
        for (const { moves, effects } of transitionsOf(table, entry.known, move, synchronous)) {
          const landing = table.entryAfter(entry.known, moves)?.set ?? NONE;
          const escaping = table.findEscape(entry, table.placeAt(leaf, effects), landing);
          if (escaping) reject('step', 'this move leads out of the table', escaping, moves[0]);
        }
      }
    }
  }
}

/** Whether a leaf has found another head than the one received. No content would pass the step. */
function isRuledOut({ receive, on }: Step, { heads }: Leaf): boolean {
  if (!receive || !heads?.has(on!)) return false;
  return heads.get(on!) !== receive;
}

/** The steps that begin with a move. */
function transitionsOf(
  { context, kept }: Table,
  known: Known,
  move: Step,
  synchronous: Set<string>,
): Transition[] {
  const { send, on } = move;
  if (!on || !kept.has(on)) return [{ moves: [move], effects: [] }];

  const { lossy, capacity } = context.channel(on);
  const transitions: Transition[] = [];
  if (send && lossy) transitions.push({ moves: [{ ...move, lost: true }], effects: [] });

  const joinsSendAndReceive = synchronous.has(on) || capacity === 0;
  if (!joinsSendAndReceive) {
    transitions.push({ moves: [move], effects: [[on, effectOf(move, capacity)]] });
  } else if (send) {
    for (const partner of partnersOf(context, move, known)) {
      transitions.push({ moves: [move, partner], effects: [] });
    }
  }
  return transitions;
}
