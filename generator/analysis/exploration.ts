import type { Meter } from '../support/budget.js';
import type { Path } from '../model/run.js';
import { EMPTY, initialStates, RECEIVE } from '../model/system.js';
import type { Projection } from '../model/projection.js';
import { Frontier } from '../search/engines/frontier.js';
import { StateSpace } from '../search/engines/state-space.js';

/** Witnesses from a search of part, or all, of the global states. */
export interface Exploration {
  /** Whether that was all of them. */
  finite: boolean;
  /** By composite state, joined with commas. */
  stable: Map<string, Path>;
  /** For each channel, its greatest length. */
  longest: number[];
  /** If finite: for each channel, a way to a state in which its head can never be received. */
  blocked: (Path | undefined)[];
}

export function explore(projection: Projection, meter: Meter, mostStates: number): Exploration {
  const space = new StateSpace(projection, meter);
  const frontier = new Frontier(meter);
  const everyone = [...projection.machines.keys()];
  const longest = projection.channels.map(() => 0);
  const stable = new Map<string, Path>();
  const sources: number[][] = [];
  const receiving = projection.channels.map(() => new Set<number>());

  let complete = true;
  for (const states of initialStates(projection)) {
    complete = space.size < mostStates;
    if (complete) frontier.push(space.addInitial(states), 1);
    else break;
  }
  let state = frontier.pop();
  for (; state >= 0 && space.size < mostStates; state = frontier.pop()) {
    space.load(state);
    if (space.vector.every((word, at) => at < everyone.length || word === 0)) {
      stable.set(space.vector.subarray(0, everyone.length).join(), space.pathTo(state));
    }
    space.expand(state, everyone, (next, fresh, { move }, length) => {
      if (fresh) frontier.push(next, Math.max(frontier.bound, length));
      (sources[next] ??= []).push(state);
      if (move.kind === RECEIVE) receiving[move.channel].add(state);
      else if (length > 0) longest[move.channel] = Math.max(longest[move.channel], length);
    });
  }

  const finite = complete && state < 0;
  const blocked = receiving.map((hopeful, channel) => {
    if (!finite) return undefined;
    for (const member of hopeful) for (const source of sources[member] ?? []) hopeful.add(source);
    for (let other = 0; other < space.size; other++) {
      if (hopeful.has(other)) continue;
      space.load(other);
      if (space.head(channel) !== EMPTY) return space.pathTo(other);
    }
    return undefined;
  });
  return { finite, stable, longest, blocked };
}
