import { isSubset, union } from '../../automata/combine.js';
import { contains, possibleHeads } from '../../automata/contents.js';
import { image } from '../../automata/steps.js';
import { END, NONE, Store } from '../../automata/store.js';
import { type Precision, widener } from '../../automata/widen.js';
import type { Meter } from '../../support/budget.js';
import type { Path } from '../../model/run.js';
import { type Content, initialStates } from '../../model/system.js';
import { Violations } from '../../invariant/violations.js';
import { contentBefore, statesAfter, type Transition, transitionsOf } from '../../model/projection.js';
import { decide, leavesOf } from '../../invariant/decision-tree.js';
import { Priorities } from '../../invariant/priorities.js';
import type { Problem } from '../problem.js';
import type { Entry, Invariant } from '../../invariant/invariant.js';
import type { Task } from '../scheduler.js';

/** One enlargement of an entry: `added` arrived, which made `exact`, which was widened to `set`. */
interface Growth {
  added: number;
  exact: number;
  set: number;
  cause: { source: Cell; step: Transition } | 'initial' | 'hint';
}

interface Cell extends Entry {
  history: Growth[];
  queued: boolean;
}

/** A content that widening made up, and the set that was being widened. */
interface Spurious {
  content: Content;
  exact: number;
}

/**
 * Computes the reachable contents of each composite state, with widening. A violation is traced back: to a real run,
 * or to the widening that made it up, which is then refined for the channels at fault. `hint` are entries to start from.
 */
export function* fixpointSearch(
  problem: Problem,
  meter: Meter,
  hint?: (store: Store) => Entry[],
): Task<Invariant | undefined> {
  const { projection, policy, isOpen } = problem;
  const store = new Store(meter);
  let targets = problem.goals.filter(isOpen).map((goal) => new Violations(goal, projection, store));
  if (targets.length === 0) return undefined;
  const priorities = policy && new Priorities(projection, targets, policy, meter);
  const everyone = [...projection.machines.keys()];
  const seeds = hint?.(store) ?? [];
  let precision: Precision[] = projection.channels.map(() => ({ slack: 1, subwords: 1, depth: 0 }));

  for (;;) {
    const widen = widener(store, precision);
    const cells = new Map<string, Cell>();
    const queue: Cell[] = [];
    let alive = targets;
    let spurious: Spurious | undefined;
    let held = 0;

    const exclude = (cell: Cell): void => {
      let heads: number[][] | undefined;
      const headsOnce = (): number[][] => (heads ??= possibleHeads(store, cell.set, projection.channels.length));
      meter.spend(3 * alive.length);
      for (const target of alive) {
        const witness = target.witness(cell.states, cell.set, headsOnce);
        if (!witness) continue;
        alive = alive.filter((other) => other !== target);
        const origin = traceBack(store, cell, witness);
        if (origin && 'content' in origin) spurious ??= origin;
        else targets = targets.filter((other) => other !== target);
        if (origin && 'steps' in origin) problem.violated(target.goal, origin);
      }
    };

    const add = (states: number[], added: number, cause: Growth['cause']): void => {
      const key = states.join();
      meter.spend(25 + 3 * states.length);
      let cell = cells.get(key);
      if (cell && isSubset(store, added, cell.set)) return;
      const bytes = cell ? 120 : 400 + 12 * states.length;
      held += bytes;
      meter.hold(bytes);
      if (!cell) cells.set(key, (cell = { states, set: NONE, history: [], queued: false }));
      const exact = union(store, cell.set, added);
      cell.set = cause === 'hint' ? exact : widen(exact);
      cell.history.push({ added, exact, set: cell.set, cause });
      if (!cell.queued) queue.push(cell);
      cell.queued = true;
      exclude(cell);
    };

    for (const { states, set } of seeds) if (set !== NONE) add(states, set, 'hint');
    for (const states of initialStates(projection)) {
      add(states, END, 'initial');
      if (meter.due()) yield;
    }
    for (let next = 0; next < queue.length && alive.length > 0; next++) {
      const source = queue[next];
      source.queued = false;
      const { states, set } = source;
      const leaves = priorities
        ? leavesOf(decide(store, priorities, states, set))
        : [{ set, choice: { active: everyone } }];
      for (const leaf of leaves) {
        for (const step of transitionsOf(projection, states, leaf.choice.active)) {
          const added = image(store, leaf.set, step);
          meter.spend(20);
          if (added !== NONE) add(statesAfter(states, step), added, { source, step });
          if (!meter.due()) continue;
          yield;
          alive = alive.filter(({ goal }) => isOpen(goal));
        }
      }
    }

    const goals = alive.map(({ goal }) => goal).filter(isOpen);
    if (goals.length > 0) return { projection, store, entries: [...cells.values()], goals, priorities };
    targets = targets.filter(({ goal }) => isOpen(goal));
    if (targets.length === 0 || !spurious) return undefined;
    meter.hold(-held);
    precision = sharpen(store, precision, spurious);
  }
}

/** Follows a content back through the enlargements that first held it. Gives nothing if it came from a hint. */
function traceBack(store: Store, cell: Cell, content: Content): Path | Spurious | undefined {
  const steps: Transition[] = [];
  for (;;) {
    const { added, exact, cause } = cell.history.find(({ set }) => contains(store, set, content))!;
    if (!contains(store, added, content)) return { content, exact };
    if (cause === 'hint') return undefined;
    if (cause === 'initial') return { start: cell.states, steps: steps.reverse() };
    const { step, source } = cause;
    content = contentBefore(content, step);
    steps.push(step);
    cell = source;
  }
}

/** Raises the precision of as few channels as will keep the spurious content out, in the cheapest way that does. */
function sharpen(store: Store, precision: Precision[], { content, exact }: Spurious): Precision[] {
  const admits = (candidate: Precision[]): boolean => contains(store, widener(store, candidate)(exact), content);
  // Start with every channel exact, and let each go back to being widened unless that lets the content in.
  let trial = precision.map((own) => ({ ...own, slack: Infinity }));
  const blamed = [...precision.keys()].filter((channel) => {
    const relaxed = trial.with(channel, precision[channel]);
    if (content[channel].length > 0 && admits(relaxed)) return true;
    trial = relaxed;
    return false;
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
  return sharper;
}
