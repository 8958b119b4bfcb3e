// The smallest consistent table that has some given entries (Thms 8.8, 9.7 and 9.8).
import { difference, isSubset, union, unionOf } from '../sets/combine.js';
import { contains, sample } from '../sets/contents.js';
import { image } from '../sets/steps.js';
import { type ContentSet, END, NONE, type Store } from '../sets/store.js';
import { widener } from '../sets/widen.js';
import type { Entry } from '../invariant/invariant.js';
import {
  contentBefore,
  effectOf,
  type Projection,
  statesAfter,
  type Transition,
  transitionsOf,
} from '../semantics/projection.js';
import { type Content, initialStates, SEND } from '../semantics/system.js';
import { BYTES, WORK } from '../support/costs.js';
import { isResting, restingCount, restingStates } from './enough.js';

/** The rounds in which a repair is sought, and how many of them come before it is widened. */
const REPAIR_ROUNDS = 10;
const EXACT_ROUNDS = 2;

export type Theorem = '8.8' | '9.7' | '9.8';

/** `theorem` is missing if the given entries were consistent as they stood. */
export interface Completion {
  entries: Entry[];
  theorem?: Theorem;
}

/** Contents that an entry lacks, and moves that lead to one of them from a given entry or the initial state. */
export interface Gap {
  states: number[];
  /** If not, the table has no entry here, and no theorem can compute one. */
  given: boolean;
  missing: ContentSet;
  content: Content;
  from: { states: number[]; content: Content };
  steps: Transition[];
}

interface Arrival {
  added: ContentSet;
  /** Missing for the empty channels of an initial state. */
  by?: { source: Cell; step: Transition };
}

interface Cell extends Entry {
  given: boolean;
  arrivals: Arrival[];
}

/** The entries of a table that is being completed. */
class Cells {
  private readonly byKey = new Map<string, Cell>();

  constructor(
    private readonly store: Store,
    private readonly projection: Projection,
    given: Entry[],
  ) {
    for (const { states, set } of given) this.byKey.set(states.join(), { states, set, given: true, arrivals: [] });
  }

  cell(states: number[]): Cell {
    const key = states.join();
    this.store.meter.spend(WORK.findEntry(states.length));
    let cell = this.byKey.get(key);
    if (!cell) {
      this.store.meter.hold(BYTES.entry(states.length));
      this.byKey.set(key, (cell = { states, set: NONE, given: false, arrivals: [] }));
    }
    return cell;
  }

  /** What each step from a cell brings to which cell. */
  *successors(source: Cell, follows: (step: Transition) => boolean = () => true): Generator<[Cell, Arrival]> {
    for (const step of transitionsOf(this.projection, source.states, this.projection.machines.keys())) {
      const added = follows(step) ? image(this.store, source.set, step, this.projection) : NONE;
      if (added !== NONE) yield [this.cell(statesAfter(source.states, step)), { added, by: { source, step } }];
    }
  }

  /** Says whether the cell grew. */
  add(cell: Cell, arrival: Arrival): boolean {
    if (isSubset(this.store, arrival.added, cell.set)) return false;
    cell.set = union(this.store, cell.set, arrival.added);
    cell.arrivals.push(arrival);
    return true;
  }

  /** Spreads contents along some steps into the cells that `fills` admits, unless `proceed` calls a halt. */
  spread(
    follows: (step: Transition) => boolean,
    fills: (cell: Cell) => boolean,
    proceed: (from: Cell, to: Cell) => boolean,
  ): boolean {
    for (const states of initialStates(this.projection))
      if (fills(this.cell(states))) this.add(this.cell(states), { added: END });
    const pending = new Set(this.byKey.values());
    for (const source of pending) {
      pending.delete(source);
      for (const [target, arrival] of this.successors(source, follows)) {
        if (!fills(target) || !this.add(target, arrival)) continue;
        if (!proceed(source, target)) return false;
        pending.add(target);
      }
    }
    return true;
  }

  /** The first entry that lacks something. One that the designer wrote comes before one that is missing. */
  gap(): Gap | undefined {
    const { store } = this;
    const lacking = new Map<Cell, Arrival[]>();
    const note = (cell: Cell, arrival: Arrival): void => {
      if (isSubset(store, arrival.added, cell.set)) return;
      const arrivals = lacking.get(cell) ?? [];
      arrivals.push(arrival);
      lacking.set(cell, arrivals);
    };
    for (const states of initialStates(this.projection)) note(this.cell(states), { added: END });
    for (const source of [...this.byKey.values()])
      for (const [target, arrival] of this.successors(source)) note(target, arrival);
    const cell = [...this.byKey.values()].find((other) => other.given && lacking.has(other)) ?? [...lacking.keys()][0];
    const arrivals = lacking.get(cell);
    if (!arrivals) return undefined;

    const missing = difference(
      store,
      unionOf(
        store,
        arrivals.map(({ added }) => added),
      ),
      cell.set,
    );
    const content = sample(store, missing, this.projection.channels.length);
    const from = { states: cell.states, content };
    const steps: Transition[] = [];
    const holding = (list: Arrival[]): Arrival['by'] =>
      list.find(({ added }) => contains(store, added, from.content))?.by;
    for (let by = holding(arrivals); by; by = holding(by.source.arrivals)) {
      steps.push(by.step);
      from.states = by.source.states;
      from.content = contentBefore(from.content, by.step);
    }
    return { states: cell.states, given: cell.given, missing, content, from, steps: steps.reverse() };
  }

  result(theorem: Theorem): Completion | Gap {
    const gap = this.gap();
    const entries = [...this.byKey.values()].filter(({ set }) => set !== NONE);
    return gap ?? { entries, theorem: entries.every(({ given }) => given) ? undefined : theorem };
  }
}

/**
 * Thms 8.8 and 9.7: each other entry is what remains of the given ones after moves that add nothing to a channel.
 * That ends, since a regular set has finitely many such remainders. A resting state without an entry counts as empty.
 */
function byResting(store: Store, projection: Projection, given: Entry[]): Completion | Gap {
  const resting = restingStates(projection);
  const cells = new Cells(store, projection, given);
  cells.spread(
    (step) => effectOf(step) !== SEND,
    (cell) => !cell.given && !isResting(resting, cell.states),
    () => true,
  );
  return cells.result(projection.synchronous.includes(true) ? '8.8' : '9.7');
}

/** Thm 9.8: follows every move, and gives up when contents come round a cycle on which no entry is given. */
function byFeedbackSet(store: Store, projection: Projection, given: Entry[]): Completion | Gap | undefined {
  const cells = new Cells(store, projection, given);
  const feeds = (from: Cell, to: Cell): boolean => {
    const upstream = new Set([from]);
    for (const cell of upstream) for (const { by } of cell.arrivals) if (by) upstream.add(by.source);
    store.meter.tick(upstream.size);
    return upstream.has(to);
  };
  return cells.spread(
    () => true,
    (cell) => !cell.given,
    (from, to) => !feeds(from, to),
  )
    ? cells.result('9.8')
    : undefined;
}

export function completeTable(store: Store, projection: Projection, given: Entry[]): Completion | Gap {
  const resting = restingStates(projection);
  const covered = given.filter(({ states }) => isResting(resting, states)).length;
  const first = byResting(store, projection, given);
  // A gap in a given entry is final: every completion would have it.
  if ('entries' in first ? covered === given.length || covered === restingCount(resting) : first.given) return first;
  return byFeedbackSet(store, projection, given) ?? first;
}

/** What, added to the one entry that has a gap, makes the table consistent: its loops included, if a few rounds find them. */
export function repair(store: Store, projection: Projection, given: Entry[], gap: Gap): ContentSet | undefined {
  const at = given.findIndex(({ states }) => states.join() === gap.states.join());
  if (at < 0) return undefined;
  const widen = widener(
    store,
    projection.channels.map(() => ({ slack: 1, subwords: 1, depth: 0 })),
  );
  let added = gap.missing;
  for (let round = 0; round < REPAIR_ROUNDS; round++) {
    const result = completeTable(
      store,
      projection,
      given.with(at, { states: gap.states, set: union(store, given[at].set, added) }),
    );
    if ('entries' in result) return difference(store, added, given[at].set);
    if (result.states.join() !== gap.states.join()) return undefined;
    added = union(store, added, result.missing);
    if (round >= EXACT_ROUNDS) added = widen(added);
  }
  return undefined;
}
