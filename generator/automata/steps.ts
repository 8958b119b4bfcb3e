import { RECEIVE, SEND } from '../model/system.js';
import { effectOf, type Transition } from '../model/projection.js';
import { union } from './combine.js';
import { determinise } from './determinise.js';
import { layerOf } from './layer.js';
import { NONE, Operation, type Store, UNBOUNDED } from './store.js';
import { atChannel } from './transform.js';

/** The contents after a step. */
export function image(store: Store, set: number, step: Transition): number {
  const { channel, message } = step.move;
  const effect = effectOf(step);
  if (effect === SEND) return append(store, set, channel, message);
  return effect === RECEIVE ? take(store, set, channel, message) : set;
}

export function take(store: Store, set: number, channel: number, message: number): number {
  const remainder = (node: number): number => store.after(node, channel, message);
  return atChannel(store, set, channel, Operation.Take, store.letters.number(channel, message), remainder);
}

export function append(store: Store, set: number, channel: number, message: number): number {
  const argument = store.letters.number(channel, message);
  const visit = (node: number): number => atChannel(store, node, channel, Operation.Append, argument, extend);

  function extend(node: number): number {
    if (store.channel[node] === channel && store.height[node] === UNBOUNDED) {
      const { edges, exits } = layerOf(store, node, channel);
      const layer = { edges, exits: exits.map(() => NONE) };
      exits.forEach((exit, state) => {
        if (exit === NONE) return;
        edges[state].push(message, edges.push([]) - 1);
        layer.exits.push(exit);
      });
      return determinise(store, channel, layer);
    }
    const longer = store.edgesOf(node, channel).map((value, at) => (at % 2 === 0 ? value : visit(value)));
    const exit = store.exit(node, channel);
    return union(
      store,
      store.make(channel, longer, NONE),
      exit === NONE ? NONE : store.make(channel, [message, exit], NONE),
    );
  }
  return visit(set);
}
