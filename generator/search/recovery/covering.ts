// Builds one stage of ranks for a table of infinite sets, by generalising the runs of sample states.
import { difference, intersection, union, unionOf } from '../../sets/combine.js';
import { contains, possibleHeads, reachableNodes, sample } from '../../sets/contents.js';
import { preimage } from '../../sets/steps.js';
import { type ContentSet, NONE, type Store } from '../../sets/store.js';
import { decide, leavesOf } from '../../invariant/decision-tree.js';
import type { Entry, Piece, Stage, Table } from '../../invariant/invariant.js';
import type { Target } from '../../invariant/target.js';
import { statesAfter, type Transition } from '../../semantics/projection.js';
import type { Content, MachineId, StateId } from '../../semantics/system.js';
import { BYTES, WORK } from '../../support/costs.js';
import type { Task } from '../schedule/scheduler.js';
import type { Obstacle, RankingFunction } from './ranking-function.js';

/** A bound on the runs of some contents: at most `depth` steps, which add at most `net` to the weight. */
interface Bound {
  set: ContentSet;
  depth: number;
  net: number;
}

interface Row extends Entry {
  /** The contents that are known to lead to the target. */
  leading: Bound;
  /** Those, and the contents that are known to lead to a lower weight. */
  covered: ContentSet;
  /** For each machine, once asked for, the contents at which it is active. */
  followed: ContentSet[];
}

/** A piece that still lacks its offset. Its runs end in the target if it `leads`, and otherwise at a lower weight. */
type Found = Omit<Piece, 'offset'> & Bound & { leads: boolean };

/**
 * One attempt at ranks, with fixed weights. It takes a sample of what is not yet covered, finds a run for it, and covers
 * all the contents that allow that run.
 */
export class Covering {
  private readonly rows = new Map<string, Row>();
  private readonly exits: Entry[] = [];
  private readonly found: Found[] = [];
  private readonly store: Store;

  constructor(
    private readonly table: Table,
    private readonly target: Target,
    private readonly ranking: RankingFunction,
    /** By how many messages a sample may outgrow the shortest content of its entry. */
    private readonly slack: number,
  ) {
    this.store = table.store;
  }

  *cover(): Task<Stage | Obstacle> {
    const { store, table } = this;
    const width = table.projection.channels.length;
    const leads = (states: StateId[], content: () => Content): boolean => {
      const { set } = this.rowAt(states).leading;
      return set !== NONE && contains(store, set, content());
    };
    for (const entry of table.entries) {
      this.addRow(entry);
      if (store.meter.due()) yield;
    }
    try {
      for (const row of this.rows.values()) {
        for (let open; (open = difference(store, row.set, row.covered)) !== NONE;) {
          const obstacle = { states: row.states, content: sample(store, open, width) };
          const run = this.isTooLong(row, open, obstacle.content)
            ? undefined
            : yield* this.ranking.findRun(obstacle, leads);
          if (!run) return obstacle;
          this.generalise(row, run.steps, run.leads);
          if (store.meter.due()) yield;
        }
      }
      return this.stage();
    } finally {
      store.meter.hold(-this.found.length * BYTES.piece(0));
    }
  }

  private rowAt(states: StateId[]): Row {
    this.store.meter.spend(WORK.findEntry(states.length));
    return this.rows.get(states.join())!;
  }

  /** Priorities for one live goal keep its machines active, so every state of the target is an exit. */
  private addRow({ states, set }: Entry): void {
    const { store, target } = this;
    store.meter.spend(WORK.findEntry(states.length));
    const ways = target.ways(states, true);
    const heads = ways.some(({ length }) => length > 0)
      ? possibleHeads(store, set, this.table.projection.channels.length)
      : [];
    const parts = ways.map((way) => target.conditions.restrict(set, way, heads));
    const inside = unionOf(store, parts);
    for (const part of target.goal.alternatives ? parts : [inside])
      if (part !== NONE) this.exits.push({ states, set: part });
    this.rows.set(states.join(), {
      states,
      set,
      leading: { set: inside, depth: 0, net: 0 },
      covered: inside,
      followed: [],
    });
  }

  /** Ever longer samples of an infinite set mean that the runs depend on more than the first few messages. */
  private isTooLong({ set }: Row, open: ContentSet, content: Content): boolean {
    const { store, slack } = this;
    if (content.every(({ length }) => length <= slack)) return false;
    const shortest = sample(store, set, content.length);
    const grown = (channel: number): boolean => {
      const { length } = content[channel];
      const aboutFull = Math.abs(length - this.table.projection.channels[channel].capacity) <= slack;
      return length > shortest[channel].length + slack && !aboutFull;
    };
    return reachableNodes(store, [open]).some((node) => store.inOneCycle(node, node) && grown(store.channelOf(node)));
  }

  /** Works back along a run, with all the contents that allow its steps. */
  private generalise(start: Row, steps: Transition[], leads: boolean): void {
    const { store, table } = this;
    const rows = [start];
    for (const step of steps) rows.push(this.rowAt(statesAfter(rows[rows.length - 1].states, step)));
    const end = rows[steps.length];
    let { set, depth, net } = leads ? end.leading : { set: end.set, depth: 0, net: 0 };
    for (let at = steps.length - 1; at >= 0; at--) {
      const [row, step] = [rows[at], steps[at]];
      set = intersection(store, preimage(store, set, step, table.projection), this.followed(row, step.move.machine));
      depth++;
      net += this.ranking.gainOf(step);
      // From here the rest of the run gains nothing, so these contents are left to runs of their own.
      if (!leads && net >= 0) continue;
      store.meter.hold(BYTES.piece(0));
      this.found.push({ states: row.states, set, step, depth, net, leads });
      row.covered = union(store, row.covered, set);
      if (!leads) continue;
      const before = row.leading;
      row.leading = {
        set: union(store, before.set, set),
        depth: Math.max(before.depth, depth),
        net: Math.max(before.net, net),
      };
    }
  }

  private followed(row: Row, machine: MachineId): ContentSet {
    const { store, priorities } = this.table;
    if (!priorities) return row.set;
    const leaves = (): ContentSet[] =>
      leavesOf(decide(store, priorities, row.states, row.set)).flatMap(({ set, choice }) =>
        choice.active.includes(machine) ? set : [],
      );
    return (row.followed[machine] ??= unionOf(store, leaves()));
  }

  /**
   * A unit of weight outweighs the longest run to a lower weight, so apart from the potentials all offsets come to at most 0,
   * and any of them will do at the end of such a run. The runs to the target are put below that too.
   */
  private stage(): Stage {
    const { found, exits } = this;
    const stage = { exits, goals: [this.target.goal] };
    if (found.every(({ leads }) => leads))
      return { ...stage, pieces: found.map((piece) => ({ ...piece, offset: piece.depth })) };
    const unit = 1 + found.reduce((most, { leads, depth }) => (leads ? most : Math.max(most, depth)), 0);
    const rankOf = ({ net, depth }: Bound): number => unit * net + depth;
    const highest = found.reduce((most, piece) => (piece.leads ? Math.max(most, rankOf(piece)) : most), 0);
    const offsetOf = (piece: Found): number =>
      unit * this.ranking.potentialAt(piece.states) + rankOf(piece) - (piece.leads ? highest : 0);
    const pieces = found.map((piece) => ({ ...piece, offset: offsetOf(piece) }));
    return { ...stage, pieces, weights: this.ranking.weights.map((own) => own.map((weight) => unit * weight)) };
  }
}
