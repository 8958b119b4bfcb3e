// The image and the preimage of a set of contents under one step.
import { effectOf, type Transition } from '../semantics/projection.js';
import { type ChannelId, type MessageId, RECEIVE, SEND, type System } from '../semantics/system.js';
import { STACK } from '../support/costs.js';
import { union } from './combine.js';
import { restrictLength } from './contents.js';
import { determinise } from './determinise.js';
import { type Edges, pairsOf } from './edges.js';
import { intern } from './intern.js';
import { layerOf } from './layer.js';
import { type ContentSet, NONE, Operation, type Store } from './store.js';
import { atChannel } from './transform.js';

/** The contents after a step. */
export function image(store: Store, set: ContentSet, step: Transition, { channels }: System): ContentSet {
  const { channel, message } = step.move;
  const effect = effectOf(step);
  if (effect === SEND)
    return append(store, withRoom(store, set, channel, channels[channel].capacity), channel, message);
  return effect === RECEIVE ? take(store, set, channel, message) : set;
}

/** The contents from which a step is possible and leads into a set. */
export function preimage(store: Store, set: ContentSet, step: Transition, { channels }: System): ContentSet {
  const { channel, message } = step.move;
  const effect = effectOf(step);
  if (effect === SEND)
    return withRoom(store, retract(store, set, channel, message), channel, channels[channel].capacity);
  const prepend = (node: ContentSet): ContentSet => store.make(channel, [message, node], NONE);
  return effect === RECEIVE
    ? atChannel(store, set, channel, Operation.Prepend, store.letters.number(channel, message), prepend)
    : set;
}

function withRoom(store: Store, set: ContentSet, channel: ChannelId, capacity: number): ContentSet {
  return capacity === Infinity ? set : restrictLength(store, set, channel, capacity, false);
}

/** The contents that are in a set once a message has been appended. */
function retract(store: Store, set: ContentSet, channel: ChannelId, message: MessageId): ContentSet {
  return atChannel(store, set, channel, Operation.Retract, store.letters.number(channel, message), (node) => {
    const { edges, exits } = layerOf(store, node, channel);
    const after = edges.map((list) => pairsOf(list).find(([each]) => each === message)?.[1]);
    return intern(store, channel, { edges, exits: after.map((state) => (state === undefined ? NONE : exits[state])) });
  });
}

export function take(store: Store, set: ContentSet, channel: ChannelId, message: MessageId): ContentSet {
  const remainder = (node: ContentSet): ContentSet => store.after(node, channel, message);
  return atChannel(store, set, channel, Operation.Take, store.letters.number(channel, message), remainder);
}

export function append(store: Store, set: ContentSet, channel: ChannelId, message: MessageId): ContentSet {
  const argument = store.letters.number(channel, message);
  const visit = (node: ContentSet): ContentSet => atChannel(store, node, channel, Operation.Append, argument, extend);

  function extend(node: ContentSet): ContentSet {
    if (store.isDeep(node, channel)) {
      const { edges, exits } = layerOf(store, node, channel);
      const layer = { edges, exits: exits.map(() => NONE) };
      exits.forEach((exit, state) => {
        if (exit === NONE) return;
        edges[state].push(message, edges.push([]) - 1);
        layer.exits.push(exit);
      });
      return determinise(store, channel, layer);
    }
    store.meter.descend(STACK.append);
    const longer: Edges = [];
    for (const [first, rest] of store.successors(node, channel)) longer.push(first, visit(rest));
    store.meter.ascend(STACK.append);
    const exit = store.exit(node, channel);
    return union(
      store,
      store.make(channel, longer, NONE),
      exit === NONE ? NONE : store.make(channel, [message, exit], NONE),
    );
  }
  return visit(set);
}
