import { END, type Node, NONE } from '../shared/certificate.js';
import { type Context, PRICE } from './context.js';
import type { Body, Filter } from './filter.js';

/** A point of the walk. It keeps the point before it, and the message of the source that was read there. */
export type Point = { source: Node; filter: Filter; target: Node; except: Node; parent?: Point; message?: string };

/** Distinct for distinct pairs: a target is a node of the certificate, and no Map holds this many. */
const pair = ({ source, target }: Point): number => source.id * 2 ** 25 + target.id;

/** Finds a content of `source`, outside `except`, that passes the filter and, as that leaves it, is not in `target`. */
export function escape(context: Context, start: Point): Point | undefined {
  const queue: Point[] = [];

  /** What remains of a node once the channels before `position` have ended. */
  function skipTo(node: Node, position: number): Node {
    for (; node.position < position; node = node.next) context.spend(1);
    return node;
  }

  function visit(source: Node, filter: Filter, target: Node, except: Node, parent?: Point, message?: string): void {
    if (source === NONE) return;
    target = skipTo(target, Math.min(source.position, filter.position));
    except = skipTo(except, source.position);
    if (source === except || (source === target && filter.position === END.position)) return;
    const point = { source, filter, target, except, parent, message };
    const seen = filter.seen.get(except) ?? filter.seen.set(except, new Set()).get(except)!;
    if (seen.has(pair(point))) return;
    context.spend(PRICE.keep);
    seen.add(pair(point));
    queue.push(point);
  }

  // Invariant: at each point, `source` and `except` are what remains of those sets after the messages read so far, and
  // `target` what remains after the messages written. A content escapes from the start exactly if one escapes from a
  // point that is still to come. Whatever else is in a memo has been walked to the end, and nothing escapes from it.
  visit(start.source, start.filter, start.target, start.except);
  for (const point of queue) {
    const { source, filter, target, except } = point;
    const at = Math.min(source.position, filter.position);
    if (at === END.position) {
      for (const open of queue) open.filter.seen.get(open.except)?.delete(pair(open));
      return point;
    }
    const body: Body = at < filter.position ? { others: filter, ends: [null, filter] } : filter.body();
    const { edges, others, ends, forks = [] } = body;
    const read = (message: string, written: string | null, next: Filter): void =>
      visit(after(source, at, message), next, after(target, at, written), after(except, at, message), point, message);

    const present = source.position === at ? source.edges : NONE.edges;
    const tried = edges && !others && edges.size < present.size ? edges : present;
    context.spend(tried.size + forks.length);
    for (const message of tried.keys()) {
      const outputs = edges?.get(message);
      if (outputs) for (const [written, next] of context.each(outputs, 1)) read(message, written, next);
      else if (others) read(message, message, others);
    }
    if (ends) visit(skipTo(source, at + 1), ends[1], after(target, at, ends[0]), except, point);
    for (const next of forks) visit(source, next, target, except, point);
  }
  return undefined;
}

/** What remains of a node after a message, if there is one, at a position that the node does not precede. */
function after(node: Node, position: number, message: string | null): Node {
  return message === null ? node : (node.position === position && node.edges.get(message)) || NONE;
}
