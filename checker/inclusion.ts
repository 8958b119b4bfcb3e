import { END, type Node, NONE } from '../shared/certificate.js';
import type { Context, Head } from './context.js';
import type { Filter } from './filter.js';

/** Messages by channel, oldest first. Empty channels are left out. */
export type Content = Record<string, string[]>;

/** A point of the walk, with the message of the source content that led to it. */
type Frame = { source: Node; target: Node; filter: Filter; parent?: Frame; message: Head };

/** Finds a content of `source` that passes the filter and, as the filter leaves it, is not in `target`. */
export function escape(context: Context, source: Node, filter: Filter, target: Node): Content | undefined {
  // Distinct for distinct pairs: a target is always a node of the certificate.
  const pair = (source: Node, target: Node): number => source.id * (context.certificate.nodes.size + 1) + target.id;
  const queue: Frame[] = [];

  function visit(source: Node, target: Node, filter: Filter, parent?: Frame, message: Head = null): void {
    if (source === NONE) return;
    target = skipTo(context, target, Math.min(source.position, filter.position));
    if ((filter.kind === 'done' && source === target) || filter.seen.has(pair(source, target))) return;
    context.spend(16);
    filter.seen.add(pair(source, target));
    queue.push({ source, target, filter, parent, message });
  }

  visit(source, target, filter);
  for (const frame of queue) {
    const { source, target, filter } = frame;
    const { kind, position, heads, next } = filter;
    context.spend(source.edges.size + heads.length + next.length);
    if (kind === 'done' && source === END) {
      // The walk stops early, so its pairs are not established and must not stay in the memo.
      for (const open of queue) open.filter.seen.delete(pair(open.source, open.target));
      return contentOf(context, frame);
    }
    if (source.position < position || (kind === 'append' && source.position === position)) {
      for (const [head, rest] of source.edges) visit(rest, after(target, source.position, head), filter, frame, head);
      visit(source.next, target, filter, frame);
    } else if (kind === 'fork') {
      for (const branch of next) visit(source, target, branch, frame);
    } else if (kind === 'append') {
      visit(source, after(target, position, heads[0]), next[0], frame);
    } else {
      for (const head of heads) {
        const rest = head === null ? skipTo(context, source, position + 1) : after(source, position, head);
        visit(rest, head === null || kind === 'take' ? target : after(target, position, head), next[0], frame, head);
      }
    }
  }
  return undefined;
}

/** What remains of a node once the channels before `position` have ended. */
function skipTo(context: Context, node: Node, position: number): Node {
  for (; node.position < position; node = node.next) context.spend(1);
  return node;
}

/** What remains of a node after a message of the channel at `position`, which the node must not precede. */
function after(node: Node, position: number, message: Head): Node {
  return (node.position === position && node.edges.get(message!)) || NONE;
}

function contentOf(context: Context, last: Frame): Content {
  const words = new Map<string, string[]>();
  for (let frame = last; frame.parent; frame = frame.parent) {
    const channel = context.order[frame.parent.source.position];
    context.spend(frame.message?.length ?? 0);
    if (frame.message === null) continue;
    if (!words.has(channel)) words.set(channel, []);
    words.get(channel)!.push(frame.message);
  }
  return Object.fromEntries([...words].reverse().map(([channel, word]) => [channel, word.reverse()]));
}
