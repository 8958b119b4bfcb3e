import type { Expression } from '../../shared/expression.js';
import type { Channel } from '../model/system.js';
import { determinise } from './determinise.js';
import type { Layer } from './layer.js';
import { END, NONE, type Store } from './store.js';

/** The contents in which one channel matches an expression and the later ones are in `rest` (Glushkov). */
export function fromExpression(
  store: Store,
  expression: Expression,
  channel: number,
  alphabet: Pick<Channel, 'messages' | 'sent'>,
  rest = END,
): number {
  const layer: Layer = { edges: [[]], exits: [NONE] };
  const link = (sources: number[], edges: number[]): void => {
    store.meter.spend(1 + sources.length * edges.length);
    for (const source of sources) for (const value of edges) layer.edges[source].push(value);
  };

  // `first` are the edges into the expression, and `last` the states in which it can end.
  function build(part: Expression): { first: number[]; last: number[]; nullable: boolean } {
    if (part.kind === 'message' || part.kind === 'any') {
      const state = layer.edges.push([]) - 1;
      layer.exits.push(NONE);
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
    const result = { first: [] as number[], last: [] as number[], nullable: true };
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
  return determinise(store, channel, layer);
}
