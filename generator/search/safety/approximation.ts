// The reachable contents of each composite state, enlarged by widening, with the history that explains them.
import { isSubset, union } from '../../sets/combine.js';
import { contains, reachableNodes, singleton } from '../../sets/contents.js';
import { append, image } from '../../sets/steps.js';
import { type ContentSet, NONE, type Store, UNBOUNDED } from '../../sets/store.js';
import { type Precision, widener } from '../../sets/widen.js';
import { decide, leavesOf } from '../../invariant/decision-tree.js';
import type { Entry } from '../../invariant/invariant.js';
import type { Priorities } from '../../invariant/priorities.js';
import {
  contentBefore,
  effectOf,
  type Projection,
  statesAfter,
  type Transition,
  transitionsOf,
} from '../../semantics/projection.js';
import type { Path } from '../../semantics/run.js';
import {
  type ChannelId,
  type Content,
  initialStates,
  SEND,
  type StateId,
  type System,
} from '../../semantics/system.js';
import { BYTES, WORK } from '../../support/costs.js';
import type { Task } from '../schedule/scheduler.js';
import { WIDENING } from '../schedule/tuning.js';

/** One enlargement of an entry: `added` arrived, which made `exact`, which was widened to `set`. */
interface Growth {
  added: ContentSet;
  exact: ContentSet;
  set: ContentSet;
  cause: { source: Cell; step: Transition } | 'initial' | 'hint';
}

interface Cell extends Entry {
  history: Growth[];
  queued: boolean;
}

/** A content that widening made up, and the set that was being widened; or one in that set that passes a capacity. */
export interface Spurious {
  content: Content;
  exact: ContentSet;
  capacities: number[];
}

export function firstPrecision({ channels }: System): Precision[] {
  return channels.map(({ capacity }) => ({
    slack: capacity <= WIDENING.smallCapacity ? capacity : 1,
    subwords: 1,
    depth: 0,
  }));
}

export class Approximation {
  private readonly cells = new Map<string, Cell>();
  private readonly queue: Cell[] = [];
  private held = 0;

  constructor(
    private readonly projection: Projection,
    private readonly store: Store,
    private readonly widen: (set: ContentSet) => ContentSet,
    private readonly priorities?: Priorities,
  ) {}

  get entries(): Entry[] {
    return [...this.cells.values()];
  }

  /** Grows the entries until they are consistent or no longer `wanted`, and shows each one that has grown. */
  *grow(seeds: Entry[] = [], grown?: (entry: Entry) => void, wanted = (): boolean => true): Task {
    const { projection, store, priorities, queue } = this;
    const { meter } = store;
    const everyone = [...projection.machines.keys()];
    const add = (states: StateId[], added: ContentSet, cause: Growth['cause']): void => {
      const cell = this.add(states, added, cause);
      if (cell) grown?.(cell);
    };
    for (const { states, set } of seeds) if (set !== NONE) add(states, set, 'hint');
    const start = singleton(
      store,
      projection.channels.map(({ initial }) => initial),
    );
    for (const states of initialStates(projection)) {
      add(states, start, 'initial');
      if (meter.due()) yield;
    }
    for (let next = 0; next < queue.length && wanted(); next++) {
      const source = queue[next];
      source.queued = false;
      const { states, set } = source;
      const leaves = priorities
        ? leavesOf(decide(store, priorities, states, set))
        : [{ set, choice: { active: everyone } }];
      for (const leaf of leaves) {
        for (const step of transitionsOf(projection, states, leaf.choice.active)) {
          const added = seeds.length > 0 ? image(store, leaf.set, step, projection) : this.roughImage(leaf.set, step);
          meter.spend(WORK.takeImage);
          if (added !== NONE) add(statesAfter(states, step), added, { source, step });
          if (meter.due()) yield;
        }
      }
    }
  }

  /** A run to a global state of the entries, or the widening that made it up. Nothing if it came from a seed. */
  explain(states: StateId[], content: Content): Path | Spurious | undefined {
    return traceBack(this.store, this.projection, this.cells.get(states.join())!, content);
  }

  release(): void {
    this.store.meter.hold(-this.held);
  }

  /** Counting up to a large capacity is wasted on a channel whose length widening has already given up. */
  private roughImage(set: ContentSet, step: Transition): ContentSet {
    const { store, projection } = this;
    const { channel, message } = step.move;
    const capacity = effectOf(step) === SEND ? projection.channels[channel].capacity : Infinity;
    const uncounted = capacity > WIDENING.smallCapacity && capacity < Infinity && hasLoops(store, set, channel);
    return uncounted ? append(store, set, channel, message) : image(store, set, step, projection);
  }

  private add(states: StateId[], added: ContentSet, cause: Growth['cause']): Cell | undefined {
    const { store, cells } = this;
    const key = states.join();
    store.meter.spend(WORK.findEntry(states.length));
    let cell = cells.get(key);
    if (cell && isSubset(store, added, cell.set)) return undefined;
    const bytes = cell ? BYTES.growth : BYTES.entry(states.length);
    this.held += bytes;
    store.meter.hold(bytes);
    if (!cell) cells.set(key, (cell = { states, set: NONE, history: [], queued: false }));
    const exact = union(store, cell.set, added);
    cell.set = cause === 'hint' ? exact : this.widen(exact);
    cell.history.push({ added, exact, set: cell.set, cause });
    if (!cell.queued) this.queue.push(cell);
    cell.queued = true;
    return cell;
  }
}

/** Whether a set has words of any length in a channel. */
function hasLoops(store: Store, set: ContentSet, channel: ChannelId): boolean {
  return reachableNodes(store, [set]).some((node) => store.longestWord(node, channel) === UNBOUNDED);
}

/** Follows a content back through the enlargements that first held it. Gives nothing if it came from a hint. */
function traceBack(store: Store, { channels }: System, cell: Cell, content: Content): Path | Spurious | undefined {
  const capacities = channels.map(({ capacity }) => capacity);
  const steps: Transition[] = [];
  let overfull: Spurious | undefined;
  for (;;) {
    const { added, exact, cause } = cell.history.find(({ set }) => contains(store, set, content))!;
    if (!contains(store, added, content)) return { content, exact, capacities };
    if (cause === 'hint') return undefined;
    if (cause === 'initial') return overfull ?? { start: cell.states, steps: steps.reverse() };
    if (content.some(({ length }, channel) => length > capacities[channel])) overfull = { content, exact, capacities };
    const { step, source } = cause;
    content = contentBefore(content, step);
    steps.push(step);
    cell = source;
  }
}

/** Raises the precision of as few channels as will keep the spurious content out, as cheaply as it can. */
export function refinePrecision(
  store: Store,
  precision: Precision[],
  { content, exact, capacities }: Spurious,
): Precision[] {
  if (contains(store, exact, content)) {
    const counted = (own: Precision, channel: ChannelId): Precision =>
      content[channel].length > capacities[channel] ? { ...own, slack: capacities[channel] } : own;
    return precision.map(counted);
  }
  const admits = (candidate: Precision[]): boolean => contains(store, widener(store, candidate)(exact), content);
  // Start with every channel exact, and let each go back to being widened unless that lets the content in.
  const trial = precision.map((own) => ({ ...own, slack: Infinity }));
  const blamed = [...precision.keys()].filter((channel) => {
    const atFault = content[channel].length > 0 && admits(trial.with(channel, precision[channel]));
    if (!atFault) trial[channel] = precision[channel];
    return atFault;
  });
  const sharper = precision.slice();
  for (const channel of blamed.length > 0 ? blamed : precision.keys()) {
    const { slack, subwords, depth } = precision[channel];
    // Subwords cannot count, so they may only run a little ahead of the depth.
    const cheap = [1, 2]
      .map((more) => ({ slack, subwords: subwords + more, depth }))
      .filter((own) => own.subwords <= depth + 3);
    const enough = cheap.find((own) => !admits(trial.with(channel, own)));
    sharper[channel] = enough ?? { slack: slack + 1, subwords, depth: depth + 1 };
  }
  // Enough slack makes a channel with a capacity exact, so it gets there in few rounds, whether it is blamed or not.
  const outgrew = (channel: ChannelId): boolean =>
    capacities[channel] < Infinity && content[channel].length > precision[channel].slack;
  return sharper.map((own, channel) => (outgrew(channel) ? { ...own, slack: 2 * precision[channel].slack } : own));
}
