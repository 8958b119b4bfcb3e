// Turns the decision diagram that saturation built into an automaton over states and messages.
import { unionOf } from '../../../sets/combine.js';
import { type DecisionDiagram, type DiagramNode, LEAF } from '../../../sets/diagram.js';
import { type ContentSet, END, NONE, Operation, type Store } from '../../../sets/store.js';
import { atChannel } from '../../../sets/transform.js';
import { WORK } from '../../../support/costs.js';
import type { Task } from '../../schedule/scheduler.js';
import type { Level } from './levels.js';

/** The automaton that reads, for each value of a channel, its words. */
export function* spellOut(
  { pool }: DecisionDiagram,
  root: DiagramNode,
  levels: Level[],
  store: Store,
): Task<ContentSet> {
  const byLevel = [new Set([root])];
  for (const place of levels.keys()) {
    const below = new Set<DiagramNode>();
    for (const node of byLevel[place]) {
      store.meter.spend(WORK.unfoldNode(pool[node] >> 1));
      for (let at = node + 2; at <= node + pool[node]; at += 2) below.add(pool[at]);
    }
    byLevel.push(below);
  }
  let below = new Map([[LEAF, END]]);
  for (let place = levels.length - 1; place >= 0; place--) {
    const { domain, states } = levels[place];
    const words: ContentSet[] = [];
    const sets = new Map<DiagramNode, ContentSet>();
    for (const node of byLevel[place]) {
      const edges: [value: number, rest: ContentSet][] = [];
      for (let at = node + 1; at < node + pool[node]; at += 2) edges.push([pool[at], below.get(pool[at + 1])!]);
      if (domain) {
        const parts = edges.map(([value, rest]) =>
          followedBy(store, place, (words[value] ??= domain.words(value)), rest),
        );
        sets.set(node, unionOf(store, parts));
      } else {
        const named = edges.map(([value, rest]) => [states[value], rest]).sort(([a], [b]) => a - b);
        sets.set(node, store.make(place, named.flat(), NONE));
      }
      if (store.meter.due()) yield;
    }
    below = sets;
  }
  return below.get(root)!;
}

function followedBy(store: Store, place: number, words: ContentSet, rest: ContentSet): ContentSet {
  return atChannel(store, words, place + 1, Operation.Follow, rest, () => rest);
}
