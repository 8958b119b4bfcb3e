// Decision diagrams: sets of tuples with one value for each level. Unlike a store's nodes, these never form a cycle.
import type { Meter } from '../support/budget.js';
import { WORK } from '../support/costs.js';
import { mix, withRoom } from '../support/int-table.js';
import { Sequences } from './sequences.js';

/** Equal sets are equal numbers. No level is jumped over, so a node's level is known from where it is met. */
export type DiagramNode = number;

export const NOTHING: DiagramNode = 0;
/** The tuple of no values, below the last level. */
export const LEAF: DiagramNode = 1;

/** At a level with a join, a node has one edge, and a union takes the join of two values and the union of the rest. */
export type Join = (a: number, b: number) => number;

/** A node is a sequence value, child, value, child... in the order of the values. */
export class DecisionDiagram extends Sequences {
  /** Rows of two nodes and their union. A newer row replaces an older one. */
  private unions = new Int32Array(4 * 64);
  /** The edges of the unions that are under way, one above the other. */
  private scratch: Int32Array = new Int32Array(64);
  private top = 0;

  constructor(
    private readonly account: Meter,
    private readonly joins: (Join | undefined)[],
  ) {
    super(account);
  }

  single(value: number, child: DiagramNode): DiagramNode {
    const scratch = (this.scratch = withRoom(this.scratch, this.top + 2, this.account));
    scratch[this.top] = value;
    scratch[this.top + 1] = child;
    return this.intern(scratch, this.top, this.top + 2);
  }

  union(level: number, a: DiagramNode, b: DiagramNode): DiagramNode {
    if (a === b || b === NOTHING) return a;
    if (a === NOTHING) return b;
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    const hash = mix(mix(1, low), high) << 2;
    let row = hash & (this.unions.length - 1);
    if (this.unions[row] === low && this.unions[row + 1] === high) return this.unions[row + 2];

    const join = this.joins[level];
    const { pool } = this;
    const result = join
      ? this.single(join(pool[a + 1], pool[b + 1]), this.union(level + 1, pool[a + 2], pool[b + 2]))
      : this.merge(level, a, b);
    if (4 * this.count > this.unions.length)
      this.unions = this.account.allocate(Int32Array, 2 * this.unions.length, this.unions.byteLength);
    row = hash & (this.unions.length - 1);
    this.unions[row] = low;
    this.unions[row + 1] = high;
    return (this.unions[row + 2] = result);
  }

  private merge(level: number, a: DiagramNode, b: DiagramNode): DiagramNode {
    // The pool may be replaced below, but what this one holds stays right.
    const { pool } = this;
    const endA = a + 1 + pool[a];
    const endB = b + 1 + pool[b];
    const base = this.top;
    this.top += pool[a] + pool[b];
    this.scratch = withRoom(this.scratch, this.top, this.account);
    this.account.spend(WORK.mergeNodes((pool[a] + pool[b]) >> 1));
    let out = base;
    let isA = true;
    let isB = true;
    for (let i = a + 1, j = b + 1; i < endA || j < endB; out += 2) {
      const inA = i < endA && (j === endB || pool[i] <= pool[j]);
      const inB = j < endB && (i === endA || pool[j] <= pool[i]);
      const ofA = inA ? pool[i + 1] : NOTHING;
      const ofB = inB ? pool[j + 1] : NOTHING;
      const child = !inB || ofA === ofB ? ofA : !inA ? ofB : this.union(level + 1, ofA, ofB);
      this.scratch[out] = inA ? pool[i] : pool[j];
      this.scratch[out + 1] = child;
      if (child !== ofA) isA = false;
      if (child !== ofB) isB = false;
      if (inA) i += 2;
      if (inB) j += 2;
    }
    this.top = base;
    return isA ? a : isB ? b : this.intern(this.scratch, base, out);
  }
}
