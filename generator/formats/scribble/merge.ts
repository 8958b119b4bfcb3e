// nuScr's merge. A role that does the same in several branches need not know yet which it is in: it is at a point in
// each of them at once, until a message tells them apart.
import { groupBy } from '../../support/group-by.js';
import { actionOf, type Transfer } from './interactions.js';
import type { Prefix, Graph, Point } from './points.js';

/** An action, and the points at which the role is after it. */
export type Edge = { transfer: Transfer; points: Point[] };

/** Turns the actions that a state offers into its edges. */
export type Merge = (actions: Prefix[]) => Edge[];

/** As in scribble-java, branches that start alike stay apart, so the role may take the wrong one. */
export const keepApart: Merge = (actions) => actions.map(({ transfer, then }) => ({ transfer, points: [then] }));

/**
 * Equal actions become one if the role can go on from all their points at once: it ends at all, or waits for the same
 * sender at all, or has the same sends at all. Where it cannot, nuScr refuses the protocol, and the actions stay apart.
 */
export function mergeAlike(graph: Graph, role: string): Merge {
  const shapes = new Map<Point, number>();
  const numbers = new Map<string, number>();

  /** Points that can be merged have the same number. */
  function shapeOf(point: Point): number {
    if (!shapes.has(point)) {
      const parts = graph.actionsAt(point).map(({ transfer }) => partOfShape(transfer));
      const shape = [...new Set(parts)].sort().join('\n');
      if (!numbers.has(shape)) numbers.set(shape, numbers.size);
      shapes.set(point, numbers.get(shape)!);
    }
    return shapes.get(point)!;
  }

  function partOfShape(transfer: Transfer): string {
    return transfer.from === role ? actionOf(transfer) : transfer.from;
  }

  return (actions) => {
    const groups = groupBy(
      actions,
      ({ transfer, then }) => `${actionOf(transfer)} ${shapeOf(graph.settle(then).point)}`,
    );
    return Array.from(groups.values(), (alike) => ({
      transfer: alike[0].transfer,
      points: alike.map(({ then }) => then),
    }));
  };
}
