// A table is a set of global states of its visible machines and kept channels. It is *plain*, with
// an entry for each composite state, or *folded*, with one entry whose words hold the states too.
// This is what the two have in common, and all that the other rules know of either.
import { type Automata, END, type Node, NONE } from '../../shared/certificate.js';
import type { Step, Tree } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { type Context, type Known, PRICE } from './context.js';
import { counterexample } from './counterexample.js';
import { type Condition, type Filter, Filters, isCustom, type Placed } from './filter.js';
import type { Goal } from './goals.js';
import type { Head } from './heads.js';
import { findEscape } from './inclusion.js';
import { type Content, type GlobalState, reject } from './rejection.js';

/** The global states that agree with `known`, and whose words are in `set` and not in `except`. */
export interface Slice {
  known: Known;
  set: Node;
  except?: Node;
}

export interface Entry extends Slice {
  /** Its place in the certificate's list, by which ranks refer to it. */
  index: number;
  /** Its priorities, if it has any. */
  tree?: Tree;
  /**
   * Without a tree there is one leaf, with no heads. Its `active` is `known`, even if that is
   * empty.
   */
  leaves: Leaf[];
}

/**
 * The contents of an entry that have some heads, and the machines whose moves are followed there.
 */
export interface Leaf {
  heads?: Map<string, Head>;
  active: Known;
}

/** Any one of some letters, at a position. */
export type Letter = { position: number; choices: string[] };

export abstract class Table {
  abstract readonly entries: Entry[];
  /** The channels that only visible machines use. The others are forgotten. */
  readonly kept: Set<string>;
  readonly filters: Filters;
  /** The nodes that `setOf` makes count down from here, so that no memo takes one for another. */
  private lastId = 0;

  constructor(
    readonly context: Context,
    readonly visible: Set<string>,
    readonly automata: Automata,
  ) {
    checkTable(context, visible);
    const channels = [...context.protocol.channels.keys()];
    this.kept = new Set(channels.filter((name) => context.allIn(context.users(name), visible)));
    this.filters = new Filters(context);
  }

  /** The entry for these states once some machines have moved, if there is one. */
  abstract entryAfter(known: Known, moves: Step[]): Entry | undefined;

  /** The global states in which each visible machine is in one of some states, with one content. */
  abstract slicesOf(statesOf: (machine: string) => string[], content: Content): Iterable<Slice>;

  /** What some moves do to the words of an entry, apart from their effect on a channel. */
  abstract stateChange(moves: Step[]): Placed[];

  /**
   * Conditions on a word of their entry under which the machine's state has none of these moves.
   */
  abstract waysToLack(moves: Step[]): Placed[][];

  /**
   * A global state of a slice that may be in a goal. At a leaf, only its active machines are known.
   */
  abstract findInGoal(slice: Slice, goal: Goal, leaf?: Leaf): GlobalState | undefined;

  /** A global state of the table that may be in a goal. */
  abstract findViolation(goal: Goal): GlobalState | undefined;

  /** The set that the certificate gives this name. */
  node(name: string): Node {
    return this.automata.nodes.get(name) ?? reject('table', `there is no node ${show(name)}`);
  }

  /** The channels that the certificate's order does not mention come after it. */
  positionOf(channel: string): number {
    const { positions } = this.automata;
    const listed = positions.get(`channel ${channel}`);
    return listed ?? positions.size + this.context.channel(channel).index;
  }

  /**
   * Puts conditions at the positions of their channels. Those on forgotten channels are dropped.
   */
  place(conditions: Iterable<[channel: string, Condition]>): Placed[] {
    return this.context
      .each(conditions)
      .filter(([channel]) => this.kept.has(channel))
      .map(([channel, condition]) => ({ position: this.positionOf(channel), condition }));
  }

  /**
   * The same, for only the contents that have a leaf's heads. A custom condition is not narrowed,
   * which can only let more contents pass.
   */
  placeAt({ heads }: Pick<Leaf, 'heads'>, conditions: Iterable<[string, Condition]>): Placed[] {
    if (!heads) return this.place(conditions);
    const narrowed = new Map(conditions);
    for (const [channel, head] of heads) {
      const condition = narrowed.get(channel) ?? {};
      if (isCustom(condition)) continue;
      const isAllowed = !condition.heads || condition.heads.has(head);
      narrowed.set(channel, { ...condition, heads: new Set(isAllowed ? [head] : []) });
    }
    return this.place(narrowed);
  }

  /** A global state of a slice that passes a filter, and is then not in `target`. */
  findEscape(slice: Slice, passing: Filter | Placed[], target: Node): GlobalState | undefined {
    const { known, set: source, except = NONE } = slice;
    const filter = Array.isArray(passing) ? this.filters.compile(passing) : passing;
    const point = findEscape(this.context, { source, except, filter, target });
    return point && counterexample(this.context, this.automata, known, point);
  }

  /** A global state of a slice that passes a filter. */
  findPassing(slice: Slice, passing: Filter | Placed[]): GlobalState | undefined {
    return this.findEscape(slice, passing, NONE);
  }

  /** The set of one content, without its forgotten channels and with some more letters. */
  setOf(content: Content, more: Letter[] = []): Node {
    const kept = Object.entries(content).filter(([channel]) => this.kept.has(channel));
    const messages = kept.flatMap(([channel, word]) =>
      word.map((message) => ({ position: this.positionOf(channel), choices: [message] })),
    );
    const letters = this.context.each([...messages, ...more], PRICE.keep);
    // The sort is stable, so each word keeps its order. The nodes are then built from the end.
    letters.sort((a, b) => a.position - b.position);
    let set = END;
    for (const { position, choices } of letters.toReversed()) {
      const edges = new Map(choices.map((choice) => [choice, set]));
      this.lastId--;
      set = { id: this.lastId, position, edges, next: NONE };
    }
    return set;
  }
}

/**
 * Table: the visible machines exist. The obligation also fails where a composite state is given its
 * second entry, and where a set is looked up that does not exist.
 */
function checkTable(context: Context, visible: Set<string>): void {
  for (const machine of visible) {
    if (!context.protocol.machines.has(machine)) {
      reject('table', `the protocol has no machine ${show(machine)}`);
    }
  }
}

/** Initial: the table holds the initial states or, if it follows a run, that run's last one. */
export function checkInitial(table: Table, afterRun?: GlobalState): void {
  const startsOf = (machine: string): string[] =>
    afterRun ? [afterRun.state[machine]] : table.context.machine(machine).initial;
  for (const start of table.slicesOf(startsOf, afterRun?.content ?? {})) {
    const entry = table.entryAfter(start.known, []);
    const lacking = table.findEscape(start, [], entry?.set ?? NONE);
    if (lacking) reject('initial', 'the table lacks an initial state', lacking);
  }
}

/** Exclusion: no global state of the table meets a way of the goal. */
export function checkExclusion(table: Table, goal: Goal): void {
  const violation = table.findViolation(goal);
  if (violation) reject('exclusion', 'the table allows a violation', violation);
}
