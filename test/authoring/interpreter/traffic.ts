// What happens on the channels in the runs of a model. An option that is only declared would test nothing.
import type { Graph } from './explore.ts';
import { contentOf } from './global-state.ts';
import type { Queue } from './network.ts';

function describeOptions(queue: Queue): string {
  let size = 'capacity from 1';
  if (queue.capacity === 0) size = 'capacity 0';
  if (queue.capacity === Infinity) size = 'unbounded';
  const words = (['lossy', 'duplicating', 'unordered'] as const).filter((word) => queue[word]);
  return [size, ...words].join(', ');
}

export function trafficOf(graph: Graph): Set<string> {
  const events = new Set<string>();
  for (const { global, moves } of graph.nodes) {
    for (const { taken, isCopy } of moves) {
      if (taken) events.add(`received on: ${describeOptions(taken.queue)}`);
      if (isCopy) events.add('in a run: a copy is made');
    }
    for (const content of global.contents.values()) {
      const isShared = content.some((letter) => letter.sender !== content[0].sender);
      if (isShared) events.add('in a run: two senders have mail in one queue');
    }
    for (const { unsent } of global.positions) {
      if (unsent.length === 0) continue;
      const { queue } = unsent[0];
      const isFull = queue.capacity > 0 && contentOf(global, queue).length === queue.capacity;
      if (isFull && !queue.lossy) events.add('in a run: a full queue blocks a step');
    }
  }
  return events;
}
