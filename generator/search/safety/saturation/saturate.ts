// Saturation (Ciardo, Lüttgen and Siminiceanu): every node is closed under the steps that start at its level before it
// is used, so the diagram is never much larger than its final form.
import { Diagram, type DiagramNode, LEAF, NOTHING } from '../../../sets/diagram.js';
import type { Meter } from '../../../support/budget.js';
import { WORK } from '../../../support/costs.js';
import { IntTable } from '../../../support/int-table.js';
import type { Task } from '../../schedule/scheduler.js';
import { IMPOSSIBLE } from './domain.js';
import { Draft } from './draft.js';
import { CLOSE, type Level, type Levels } from './levels.js';
import { TURNS } from '../../schedule/tuning.js';

/** The turn is over. Each level keeps its draft, so the same call goes on where this one stopped. */
const PAUSED = -1;

export class Saturation {
  readonly diagram: Diagram;
  private readonly levels: Level[];
  private readonly effectLevel: Int32Array;
  private readonly effectLetter: Int32Array;
  private readonly drafts: Draft[];
  private readonly images: IntTable;
  private turnEnd = 0;

  constructor(
    { levels, effectLevel, effectLetter }: Levels,
    private readonly meter: Meter,
  ) {
    this.diagram = new Diagram(
      meter,
      levels.map(({ domain }) => domain?.join),
    );
    this.levels = levels;
    this.effectLevel = effectLevel;
    this.effectLetter = effectLetter;
    this.drafts = levels.map((_, level) => new Draft(this.diagram, level, meter));
    this.images = new IntTable(meter);
  }

  /** All that can be reached from the tuples with one of these values at each level. */
  *reach(start: number[][]): Task<DiagramNode> {
    const { diagram, levels, meter } = this;
    let root = start.reduceRight(
      (child, values, level) =>
        values.reduce((node, value) => diagram.union(level, node, diagram.single(value, child)), NOTHING),
      LEAF,
    );
    // A union of closed nodes is closed, but a join of them need not be.
    const joins = levels.some(({ domain }) => domain?.join);
    for (; ; yield) {
      this.turnEnd = meter.budget.work + TURNS.saturation;
      const closed = this.image(0, CLOSE, root, NOTHING);
      meter.due();
      if (closed === PAUSED) continue;
      if (closed === root || !joins) return closed;
      root = closed;
    }
  }

  /**
   * Adds to a closed node, `into`, what an effect makes of another, and closes the result. Closing that image by itself
   * would find again much that `into` has already.
   */
  private image(level: number, effect: number, node: DiagramNode, into: DiagramNode): DiagramNode {
    if (level > this.effectLevel[effect]) return this.diagram.union(level, node, into);
    const known = this.images.get(effect, node, into);
    if (known >= 0) return known;
    if (into !== NOTHING && this.levels[level].domain?.join) {
      const alone = this.image(level, effect, node, NOTHING);
      return alone === PAUSED ? PAUSED : this.diagram.union(level, alone, into);
    }
    const draft = this.drafts[level];
    if (draft.edge < 0) {
      if (this.meter.budget.work > this.turnEnd) return PAUSED;
      this.meter.spend(WORK.fireNode((this.diagram.pool[node] + this.diagram.pool[into]) >> 1));
      draft.edge = node + 1;
      draft.begin(into);
    }
    const changes = level === this.effectLevel[effect] && effect !== CLOSE;
    if (changes) this.change(level, effect, node);
    else if (!this.copy(level, effect, node)) return PAUSED;
    const closed = this.levels[level].domain ? this.closeChannel(level) : this.closeMachine(level);
    return closed ? this.images.set(effect, node, into, draft.finish()) : PAUSED;
  }

  /** Fills the draft with a node's edges, each with the image of its child. */
  private copy(level: number, effect: number, node: DiagramNode): boolean {
    const draft = this.drafts[level];
    const { pool } = this.diagram;
    for (const end = node + 1 + pool[node]; draft.edge < end; draft.edge += 2) {
      const value = pool[draft.edge];
      const child = this.image(level + 1, effect, pool[draft.edge + 1], draft.childOf(value));
      if (child === PAUSED) return false;
      draft.set(value, child);
    }
    return true;
  }

  /** Fills the draft with a node's edges, each with the values that the effect gives it. */
  private change(level: number, effect: number, node: DiagramNode): void {
    const draft = this.drafts[level];
    const own = this.levels[level];
    const { first, pairs } = own.driven;
    const { pool } = this.diagram;
    for (const end = node + 1 + pool[node]; draft.edge < end; draft.edge += 2) {
      const value = pool[draft.edge];
      if (own.domain) {
        const next = own.after(value, this.effectLetter[effect]);
        if (next !== IMPOSSIBLE) draft.add(next, pool[draft.edge + 1]);
        continue;
      }
      for (let at = first[value]; at < first[value + 1]; at += 2)
        if (pairs[at] === effect) draft.add(pairs[at + 1], pool[draft.edge + 1]);
    }
  }

  private closeMachine(level: number): boolean {
    const draft = this.drafts[level];
    const { first, pairs } = this.levels[level].own;
    while (draft.value >= 0 || (draft.value = draft.next()) >= 0) {
      const { value } = draft;
      const steps = first[value + 1] - first[value];
      this.meter.spend(WORK.fireSteps(steps >> 1));
      for (; draft.step < steps; draft.step += 2) {
        const at = first[value] + draft.step;
        const child = this.image(level + 1, pairs[at], draft.childOf(value), draft.childOf(pairs[at + 1]));
        if (child === PAUSED) return false;
        draft.set(pairs[at + 1], child);
      }
      draft.step = 0;
      draft.value = -1;
    }
    return true;
  }

  private closeChannel(level: number): boolean {
    const draft = this.drafts[level];
    const own = this.levels[level];
    const { drives } = own;
    while (draft.value >= 0 || (draft.value = draft.next()) >= 0) {
      const { value } = draft;
      this.meter.spend(WORK.fireSteps(drives.length >> 1));
      for (; draft.step < drives.length; draft.step += 2) {
        const letter = drives[draft.step + 1];
        // A new send is tried on the machine first, so that no value is made in vain, and no channel widened.
        const tried = letter & 1 || own.knows(value, letter);
        let next = tried ? own.after(value, letter) : IMPOSSIBLE;
        if (tried && next === IMPOSSIBLE) continue;
        const into = tried ? draft.childOf(next) : NOTHING;
        const child = this.image(level + 1, drives[draft.step], draft.childOf(value), into);
        if (child === PAUSED) return false;
        if (tried) draft.set(next, child);
        else if (child !== NOTHING && (next = own.after(value, letter)) !== IMPOSSIBLE) draft.add(next, child);
      }
      draft.step = 0;
      draft.value = -1;
    }
    return true;
  }
}
