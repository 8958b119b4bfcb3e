// From a regular expression to a set of contents.
import type { Expression } from '../../shared/expression.js';
import type { Channel, ChannelId } from '../semantics/system.js';
import { STACK, WORK } from '../support/costs.js';
import { determinise } from './determinise.js';
import { edgeCount, type Edges } from './edges.js';
import type { Layer } from './layer.js';
import { type ContentSet, END, NONE, type Store } from './store.js';

/** `first` are the edges into a part of an expression, and `last` the states in which it can end. */
interface Fragment {
  first: Edges;
  last: number[];
  nullable: boolean;
}

/** The contents in which one channel matches an expression and the later ones are in `rest`. */
export function fromExpression(
  store: Store,
  expression: Expression,
  channel: ChannelId,
  alphabet: Pick<Channel, 'messages' | 'sent'>,
  rest = END,
): ContentSet {
  return determinise(store, channel, positionsOf(store, expression, alphabet, rest));
}

/** A layer with a state for each occurrence of a message in an expression (Glushkov). */
export function positionsOf(
  { meter }: Store,
  expression: Expression,
  alphabet: Pick<Channel, 'messages' | 'sent'>,
  rest = END,
): Layer {
  const layer: Layer = { edges: [[]], exits: [NONE] };
  const link = (sources: number[], edges: Edges): void => {
    meter.spend(WORK.linkPositions(sources.length * edgeCount(edges)));
    for (const source of sources) {
      meter.tick(edges.length);
      for (const value of edges) layer.edges[source].push(value);
    }
  };

  function build(part: Expression): Fragment {
    meter.descend(STACK.expression);
    const fragment = buildParts(part);
    meter.ascend(STACK.expression);
    meter.tick(fragment.first.length + fragment.last.length);
    return fragment;
  }

  function buildParts(part: Expression): Fragment {
    if (part.kind === 'message' || part.kind === 'any') {
      const state = layer.edges.push([]) - 1;
      layer.exits.push(NONE);
      meter.tick(alphabet.messages.length);
      const messages = part.kind === 'any' ? [...Array(alphabet.sent).keys()] : [alphabet.messages.indexOf(part.name)];
      return { first: messages.flatMap((message) => [message, state]), last: [state], nullable: false };
    }
    if ('item' in part) {
      const inner = build(part.item);
      link(inner.last, inner.first);
      return { ...inner, nullable: inner.nullable || part.kind === 'star' };
    }
    const items = part.items.map(build);
    if (part.kind === 'choice') {
      const nullable = items.some((item) => item.nullable);
      return { first: items.flatMap((item) => item.first), last: items.flatMap((item) => item.last), nullable };
    }
    const result: Fragment = { first: [], last: [], nullable: true };
    for (const item of items) {
      link(result.last, item.first);
      if (result.nullable) result.first = result.first.concat(item.first);
      result.last = item.nullable ? result.last.concat(item.last) : item.last;
      result.nullable &&= item.nullable;
    }
    return result;
  }

  const { first, last, nullable } = build(expression);
  link([0], first);
  for (const state of nullable ? [0, ...last] : last) layer.exits[state] = rest;
  return layer;
}
