// The mutable node of the decision diagram that saturation works on at one level.
import { type DecisionDiagram, type DiagramNode, NOTHING } from '../../../sets/diagram.js';
import type { Meter } from '../../../support/budget.js';
import { withRoom } from '../../../support/int-table.js';

/** A node under construction, and how far that has come. A level has at most one at a time. */
export class NodeBuilder {
  /** The offset of the next edge of the source to copy, or -1 if no node is under way. */
  edge = -1;
  /** The value whose steps are being fired, or -1, and the offset of the next of them. */
  value = -1;
  step = 0;
  private children: Int32Array = new Int32Array(0);
  private present: Int32Array = new Int32Array(0);
  private count = 0;
  /** A bit for each value whose child has grown since its steps were fired, and where the sweep over them has come. */
  private open: Int32Array = new Int32Array(0);
  private openCount = 0;
  private cursor = 0;
  private edges: Int32Array = new Int32Array(0);

  constructor(
    private readonly diagram: DecisionDiagram,
    private readonly level: number,
    private readonly meter: Meter,
  ) {}

  /** Starts from the edges of a node that is closed. */
  begin(closed: DiagramNode): void {
    const { pool } = this.diagram;
    this.cursor = 0;
    for (let at = closed + 1; at < closed + pool[closed]; at += 2) {
      if (pool[at] >= this.children.length) this.grow(pool[at] + 1);
      this.children[pool[at]] = pool[at + 1];
      this.present[this.count++] = pool[at];
    }
  }

  childOf(value: number): DiagramNode {
    return value < this.children.length ? this.children[value] : NOTHING;
  }

  add(value: number, child: DiagramNode): void {
    this.set(value, this.diagram.union(this.level + 1, this.childOf(value), child));
  }

  /** The new child must hold the old one. */
  set(value: number, child: DiagramNode): void {
    const old = this.childOf(value);
    if (child === old) return;
    if (value >= this.children.length) this.grow(value + 1);
    if (old === NOTHING) this.present[this.count++] = value;
    this.children[value] = child;
    if (this.open[value >> 5] & (1 << value)) return;
    this.open[value >> 5] |= 1 << value;
    this.openCount++;
  }

  /** Takes the next open value, going round and round, or gives -1. */
  next(): number {
    if (this.openCount === 0) return -1;
    const { open } = this;
    let word = this.cursor >> 5;
    let bits = open[word] & (-1 << this.cursor);
    while (bits === 0) {
      word = word + 1 < open.length ? word + 1 : 0;
      bits = open[word];
    }
    const bit = bits & -bits;
    open[word] ^= bit;
    this.openCount--;
    return (this.cursor = 32 * word + 31 - Math.clz32(bit));
  }

  /** Makes the node, once no value is open, and leaves the builder blank. */
  finish(): DiagramNode {
    const { count, present, children, edges } = this;
    this.edge = -1;
    this.count = 0;
    if (count === 0) return NOTHING;
    sortStart(present, count);
    for (let at = 0; at < count; at++) {
      edges[2 * at] = present[at];
      edges[2 * at + 1] = children[present[at]];
      children[present[at]] = NOTHING;
    }
    return this.diagram.intern(edges, 0, 2 * count);
  }

  private grow(values: number): void {
    const { meter } = this;
    this.children = withRoom(this.children, values, meter);
    const { length } = this.children;
    this.present = withRoom(this.present, length, meter);
    this.open = withRoom(this.open, (length >> 5) + 1, meter);
    this.edges = withRoom(this.edges, 2 * length, meter);
  }
}

/** Up to this many values, which come nearly in order, sorting by insertion beats the library. */
const FEW = 48;

function sortStart(values: Int32Array, count: number): void {
  if (count > FEW) return void values.subarray(0, count).sort();
  for (let next = 1; next < count; next++) {
    const value = values[next];
    let at = next;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}
