import { type Automata, END, type Node, NONE } from '../shared/certificate.js';
import type { Rows, Step, Tree } from '../shared/documents.js';
import { show } from '../shared/errors.js';
import { type Context, type Head, type Known, PRICE } from './context.js';
import { type Action, type Filter, Filters, type Placed } from './filter.js';
import { escape } from './inclusion.js';
import { type Content, type GlobalState, reject, witnessOf } from './rejection.js';

/** The contents of a composite state that are in `set`, and not in `except`. */
export type Slice = { known: Known; set: Node; except?: Node };

/** `index` is the entry's place in the certificate's table. Priorities split it into several leaves. */
export type Entry = Slice & { index: number; leaves: Leaf[]; tree?: Tree };

/** The contents of an entry that have these heads, and the machines whose moves are followed there. */
export type Leaf = { heads?: Map<string, Head>; active: Known };

/** Any one of some letters, at a position. */
export type Letter = [position: number, choices: string[]];

/** One table, tied to the protocol. A channel is `kept` if only `visible` machines use it, and is otherwise forgotten. */
export class Table {
  readonly entries = new Map<string, Entry>();
  readonly kept: Set<string>;
  readonly filters: Filters;
  private readonly numbers: Map<string | undefined, number>[];

  constructor(
    readonly context: Context,
    readonly rows: Rows,
    readonly visible = new Set(rows.machines),
    readonly automata: Automata = context.certificate,
  ) {
    const { machines, channels } = context.protocol;
    for (const name of visible) if (!machines.has(name)) reject('table', `the protocol has no machine ${show(name)}`);
    this.filters = new Filters(context);
    this.kept = new Set([...channels.keys()].filter((channel) => context.allIn(context.users(channel), visible)));
    this.numbers = rows.machines.map((name) => new Map(context.states(name).map((state, number) => [state, number])));
    for (const [index, [states, node, tree]] of rows.table.entries()) {
      // An edit may have removed a state. Without its entry the table is merely another table to check.
      if (!states.every((state, at) => this.numbers[at].has(state))) continue;
      const known = new Map(states.map((state, at) => [rows.machines[at], state]));
      if (this.entryAt(known)) reject('table', 'a composite state has two entries', known);
      this.entries.set(this.keyOf(known), { index, known, set: this.node(node), leaves: [{ active: known }], tree });
    }
  }

  /** The entry for these states, once some machines have moved. */
  entryAt = (known: Known, moves?: Step[]): Entry | undefined => this.entries.get(this.keyOf(known, moves));
  node = (name: string): Node => this.automata.nodes.get(name) ?? reject('table', `there is no node ${show(name)}`);

  /** The channels that the order does not mention come after it. */
  position = (name: string): number =>
    this.automata.positions.get(`channel ${name}`) ?? this.automata.positions.size + this.context.channel(name).index;

  /** Those of these actions that are on kept channels. */
  place(actions: Iterable<[string, Action]>): Placed[] {
    const kept = this.context.each(actions).filter(([name]) => this.kept.has(name));
    return kept.map(([name, action]) => [this.position(name), action]);
  }

  /** One content as a set, with its forgotten channels empty and with some more letters. */
  setOf(content: Content = {}, more: Letter[] = []): Node {
    const kept = Object.entries(content).filter(([channel]) => this.kept.has(channel));
    const letters = kept.flatMap(([channel, word]) => word.map((one): Letter => [this.position(channel), [one]]));
    const inOrder = this.context.each([...letters, ...more], PRICE.keep).sort(([a], [b]) => a - b);
    // The ids are negative, and a table makes one such set, so its memos cannot mistake them.
    return inOrder.reduceRight((rest: Node, [position, choices], at) => {
      return { id: -1 - at, position, edges: new Map(choices.map((letter) => [letter, rest])), next: NONE };
    }, END);
  }

  /** A global state of the slice that passes the actions and is then not in `target`. */
  escape({ known, set, except = NONE }: Slice, actions: Filter | Placed[], target = NONE): GlobalState | undefined {
    const filter = Array.isArray(actions) ? this.filters.compile(actions) : actions;
    const point = escape(this.context, { source: set, filter, target, except });
    return point && witnessOf(this, known, point);
  }

  private keyOf(known: Known, moves: Step[] = []): string {
    const stateOf = (name: string): string | undefined => moves.find((m) => m.machine === name)?.to ?? known.get(name);
    return String(this.context.each(this.rows.machines).map((name, at) => this.numbers[at].get(stateOf(name))));
  }
}
