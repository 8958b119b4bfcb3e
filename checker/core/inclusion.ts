// The one automata algorithm. It decides whether every content of a set that passes a filter is,
// as the filter leaves it, in another set.
import { END, type Node, NONE } from '../../shared/certificate.js';
import { type Context, PRICE } from './context.js';
import type { Body, Filter } from './filter.js';

/** A question for the walk. The contents of `except` are left out of `source`. */
export interface Inclusion {
  source: Node;
  except: Node;
  filter: Filter;
  target: Node;
}

/** A state of the walk: what is left of the question after some messages, and the way there. */
export interface WalkState extends Inclusion {
  parent: WalkState | undefined;
  /** The message of the source that was read at the parent, if one was. */
  read: string | undefined;
}

/**
 * Looks for a content that *escapes*: it is in `source` and not in `except`, it passes the filter,
 * and what the filter makes of it is not in `target`. Gives the state at which it has been read.
 *
 * At each state, `source` and `except` are what remains of those sets after the messages read so
 * far, and `target` is what remains after the messages written. All three are deterministic. So a
 * content escapes from the start exactly if one escapes from a state that is still in the queue.
 * Any other state in a memo has been walked to the end, and nothing escapes from it.
 */
export function findEscape(context: Context, start: Inclusion): WalkState | undefined {
  const queue: WalkState[] = [];

  /** What remains of a set once the words before a position have ended. */
  function skipTo(set: Node, position: number): Node {
    let rest = set;
    while (rest.position < position) {
      context.spend(1);
      rest = rest.next;
    }
    return rest;
  }

  function visit(state: WalkState): void {
    const { source, filter } = state;
    if (source === NONE) return;
    // The words that the source jumps over are empty, unless the filter has yet to write there.
    state.target = skipTo(state.target, Math.min(source.position, filter.position));
    state.except = skipTo(state.except, source.position);
    const isAllLeftOut = source === state.except;
    const onlyCopies = filter.position === END.position;
    const isAllInTarget = onlyCopies && source === state.target;
    if (isAllLeftOut || isAllInTarget) return;

    const memo = memoOf(state);
    if (memo.has(pairOf(state))) return;
    context.spend(PRICE.keep);
    memo.add(pairOf(state));
    queue.push(state);
  }

  /** Visits each state that follows this one, at which the word of `position` is being read. */
  function expand(parent: WalkState, position: number): void {
    const { source, except, filter, target } = parent;
    const { edges, others, end, forks = [] } = bodyAt(filter, position);

    function readOne(read: string, written: string | null, next: Filter): void {
      visit({
        source: after(source, position, read),
        except: after(except, position, read),
        filter: next,
        target: after(target, position, written),
        parent,
        read,
      });
    }

    // A message counts only if both the source and the filter have it, so either list will do.
    const ofSource = source.position === position ? source.edges : NONE.edges;
    const isFilterShorter = edges !== undefined && !others && edges.size < ofSource.size;
    const messages = isFilterShorter ? edges : ofSource;
    context.spend(messages.size + forks.length);
    for (const message of messages.keys()) {
      const outputs = edges?.get(message);
      if (outputs) {
        for (const { written, next } of context.each(outputs, 1)) readOne(message, written, next);
      } else if (others) {
        readOne(message, message, others);
      }
    }
    if (end) {
      visit({
        source: skipTo(source, position + 1),
        except,
        filter: end.next,
        target: after(target, position, end.written),
        parent,
        read: undefined,
      });
    }
    for (const fork of forks) {
      visit({ source, except, filter: fork, target, parent, read: undefined });
    }
  }

  const { source, except, filter, target } = start;
  visit({ source, except, filter, target, parent: undefined, read: undefined });
  for (const state of queue) {
    const position = Math.min(state.source.position, state.filter.position);
    if (position === END.position) {
      // A whole content has been read, and has passed. Were it in `except` or, as written, in
      // `target`, then `visit` would have dropped this state. So it escapes.
      // This walk stops half done, so none of its states may stay in a memo.
      for (const unfinished of queue) memoOf(unfinished).delete(pairOf(unfinished));
      return state;
    }
    expand(state, position);
  }
  return undefined;
}

/** Before its own position, a filter copies each message and lets each word end. */
function bodyAt(filter: Filter, position: number): Body {
  if (position === filter.position) return filter.body();
  return { others: filter, end: { written: null, next: filter } };
}

/** What remains of a set after a message, or after none, at a position that it does not precede. */
function after(set: Node, position: number, message: string | null): Node {
  if (message === null) return set;
  if (set.position !== position) return NONE;
  return set.edges.get(message) ?? NONE;
}

/** The pairs of a source and a target that have been visited with this filter and `except`. */
function memoOf({ filter, except }: WalkState): Set<number> {
  let memo = filter.visited.get(except);
  if (!memo) {
    memo = new Set();
    filter.visited.set(except, memo);
  }
  return memo;
}

/**
 * Distinct for distinct pairs. A target is a node of the certificate, and its id is from 0 to below
 * 2^25, since the nodes are numbered in a Map, which V8 limits to 2^24 entries. The id of a source
 * may be negative, if `Table.setOf` has made it.
 */
function pairOf({ source, target }: WalkState): number {
  return source.id * 2 ** 25 + target.id;
}
