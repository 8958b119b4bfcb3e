// A role's view as a graph, whose points are the places in it.
import type { Interaction, Loop, Transfer } from './interactions.js';
import type { Source } from './source.js';

/** A place in a role's view. It has one action, or offers whatever its `options` do. The end has neither. */
export interface Point {
  action: Prefix | undefined;
  options: Point[];
  loop: Loop | undefined;
}

/** An action, and the point that follows it. */
export type Prefix = { transfer: Transfer; then: Point };

const pointOf = (options: Point[], action?: Prefix, loop?: Loop): Point => ({ action, options, loop });

export class Graph {
  readonly end = pointOf([]);
  readonly start: Point;
  private readonly offered = new Map<Point, Prefix[]>();

  constructor(
    view: Interaction[],
    private readonly source: Source,
  ) {
    this.start = link(view, this.end, new Map());
  }

  /** Follows a point for as long as it has just one option. Also gives the innermost loop that starts on the way. */
  settle(start: Point): { point: Point; loop: Loop | undefined } {
    let [point, loop] = [start, start.loop];
    // This ends, since projection leaves no loop that can go round without an action.
    while (point.options.length === 1) {
      this.source.spend('visits', 1);
      point = point.options[0];
      loop = point.loop ?? loop;
    }
    return { point, loop };
  }

  /** What a point offers, in the order of its branches. */
  actionsAt(point: Point): Prefix[] {
    if (!this.offered.has(point)) this.offered.set(point, this.collect(point));
    return this.offered.get(point)!;
  }

  private collect(start: Point): Prefix[] {
    const actions: Prefix[] = [];
    const reached = new Set<Point>();
    for (const stack = [start]; stack.length > 0;) {
      const point = stack.pop()!;
      this.source.spend('moves', 1);
      if (reached.has(point)) continue;
      reached.add(point);
      if (point.action) actions.push(point.action);
      for (let at = point.options.length - 1; at >= 0; at--) stack.push(point.options[at]);
    }
    return actions;
  }
}

/** The point at the start of some interactions, after which comes `next`. */
function link(interactions: Interaction[], next: Point, starts: Map<Loop, Point>): Point {
  for (const interaction of interactions.toReversed()) next = linkOne(interaction, next, starts);
  return next;
}

function linkOne(interaction: Interaction, next: Point, starts: Map<Loop, Point>): Point {
  switch (interaction.kind) {
    case 'message':
      return pointOf([], { transfer: interaction, then: next });
    case 'continue':
      return starts.get(interaction.loop)!;
    case 'choice': {
      const options: Point[] = [];
      for (const { body } of interaction.branches) options.push(link(body, next, starts));
      return pointOf(options);
    }
    case 'loop': {
      const start = pointOf([], undefined, interaction.loop);
      starts.set(interaction.loop, start);
      start.options.push(link(interaction.body, next, starts));
      return start;
    }
  }
}
