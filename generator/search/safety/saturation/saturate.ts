// Saturation (Ciardo, Lüttgen and Siminiceanu): every node is closed under the steps that start at its level before it
// is used, so the diagram is never much larger than its final form.
import { DecisionDiagram, type DiagramNode, LEAF, NOTHING } from '../../../sets/diagram.js';
import type { Meter } from '../../../support/budget.js';
import { WORK } from '../../../support/costs.js';
import { IntTable } from '../../../support/int-table.js';
import type { Task } from '../../schedule/scheduler.js';
import { IMPOSSIBLE } from './domain.js';
import { NodeBuilder } from './node-builder.js';
import { CLOSE, type Level, type Levels } from './levels.js';
import { TURNS } from '../../schedule/tuning.js';

/** The turn is over. Each level keeps its builder, so the same call goes on where this one stopped. */
const PAUSED = -1;

export class Saturation {
  readonly diagram: DecisionDiagram;
  private readonly levels: Level[];
  private readonly effectLevel: Int32Array;
  private readonly effectLetter: Int32Array;
  private readonly builders: NodeBuilder[];
  private readonly images: IntTable;
  private turnEnd = 0;

  constructor(
    { levels, effectLevel, effectLetter }: Levels,
    private readonly meter: Meter,
  ) {
    this.diagram = new DecisionDiagram(
      meter,
      levels.map(({ domain }) => domain?.join),
    );
    this.levels = levels;
    this.effectLevel = effectLevel;
    this.effectLetter = effectLetter;
    this.builders = levels.map((_, level) => new NodeBuilder(this.diagram, level, meter));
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
    const builder = this.builders[level];
    if (builder.edge < 0) {
      if (this.meter.budget.work > this.turnEnd) return PAUSED;
      this.meter.spend(WORK.fireNode((this.diagram.pool[node] + this.diagram.pool[into]) >> 1));
      builder.edge = node + 1;
      builder.begin(into);
    }
    const changes = level === this.effectLevel[effect] && effect !== CLOSE;
    if (changes) this.change(level, effect, node);
    else if (!this.copy(level, effect, node)) return PAUSED;
    const closed = this.levels[level].domain ? this.closeChannel(level) : this.closeMachine(level);
    return closed ? this.images.set(effect, node, into, builder.finish()) : PAUSED;
  }

  /** Fills the builder with a node's edges, each with the image of its child. */
  private copy(level: number, effect: number, node: DiagramNode): boolean {
    const builder = this.builders[level];
    const { pool } = this.diagram;
    for (const end = node + 1 + pool[node]; builder.edge < end; builder.edge += 2) {
      const value = pool[builder.edge];
      const child = this.image(level + 1, effect, pool[builder.edge + 1], builder.childOf(value));
      if (child === PAUSED) return false;
      builder.set(value, child);
    }
    return true;
  }

  /** Fills the builder with a node's edges, each with the values that the effect gives it. */
  private change(level: number, effect: number, node: DiagramNode): void {
    const builder = this.builders[level];
    const own = this.levels[level];
    const { first, pairs } = own.driven;
    const { pool } = this.diagram;
    for (const end = node + 1 + pool[node]; builder.edge < end; builder.edge += 2) {
      const value = pool[builder.edge];
      if (own.domain) {
        const next = own.after(value, this.effectLetter[effect]);
        if (next !== IMPOSSIBLE) builder.add(next, pool[builder.edge + 1]);
        continue;
      }
      for (let at = first[value]; at < first[value + 1]; at += 2)
        if (pairs[at] === effect) builder.add(pairs[at + 1], pool[builder.edge + 1]);
    }
  }

  private closeMachine(level: number): boolean {
    const builder = this.builders[level];
    const { first, pairs } = this.levels[level].own;
    while (builder.value >= 0 || (builder.value = builder.next()) >= 0) {
      const { value } = builder;
      const steps = first[value + 1] - first[value];
      this.meter.spend(WORK.fireSteps(steps >> 1));
      for (; builder.step < steps; builder.step += 2) {
        const at = first[value] + builder.step;
        const child = this.image(level + 1, pairs[at], builder.childOf(value), builder.childOf(pairs[at + 1]));
        if (child === PAUSED) return false;
        builder.set(pairs[at + 1], child);
      }
      builder.step = 0;
      builder.value = -1;
    }
    return true;
  }

  private closeChannel(level: number): boolean {
    const builder = this.builders[level];
    const own = this.levels[level];
    const { drives } = own;
    while (builder.value >= 0 || (builder.value = builder.next()) >= 0) {
      const { value } = builder;
      this.meter.spend(WORK.fireSteps(drives.length >> 1));
      for (; builder.step < drives.length; builder.step += 2) {
        const letter = drives[builder.step + 1];
        // A new send is tried on the machine first, so that no value is made in vain, and no channel widened.
        const tried = letter & 1 || own.knows(value, letter);
        let next = tried ? own.after(value, letter) : IMPOSSIBLE;
        if (tried && next === IMPOSSIBLE) continue;
        const into = tried ? builder.childOf(next) : NOTHING;
        const child = this.image(level + 1, drives[builder.step], builder.childOf(value), into);
        if (child === PAUSED) return false;
        if (tried) builder.set(next, child);
        else if (child !== NOTHING && (next = own.after(value, letter)) !== IMPOSSIBLE) builder.add(next, child);
      }
      builder.step = 0;
      builder.value = -1;
    }
    return true;
  }
}
