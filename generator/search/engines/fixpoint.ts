import { isSubset, union } from '../../automata/combine.js';
import { contains, possibleHeads, singleton } from '../../automata/contents.js';
import { image } from '../../automata/steps.js';
import { type ContentSet, NONE, Store } from '../../automata/store.js';
import { type Precision, widener } from '../../automata/widen.js';
import { decide, leavesOf } from '../../invariant/decision-tree.js';
import type { Entry, Invariant } from '../../invariant/invariant.js';
import { Priorities } from '../../invariant/priorities.js';
import { contentBefore, statesAfter, type Transition, transitionsOf } from '../../model/projection.js';
import type { Path } from '../../model/run.js';
import { type Content, initialStates, type MessageId, type StateId } from '../../model/system.js';
import type { Meter } from '../../support/budget.js';
import { BYTES, WORK } from '../../support/costs.js';
import { type Engine, openViolations, type Problem } from '../engine.js';
import type { Task } from '../scheduler.js';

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

/** A content that widening made up, and the set that was being widened. */
interface Spurious {
  content: Content;
  exact: ContentSet;
}

/**
 * Computes the reachable contents of each composite state, with widening. A violation is traced back: to a real run,
 * or to the widening that made it up, which is then refined for the channels at fault.
 */
export const fixpoint: Engine = { prioritises: true, resumes: true, search: fixpointSearch };

function* fixpointSearch(problem: Problem, meter: Meter): Task<Invariant | undefined> {
  const { projection, policy, isOpen } = problem;
  const store = new Store(meter);
  let sought = openViolations(problem, store);
  if (sought.length === 0) return undefined;
  const priorities = policy && new Priorities(projection, sought, policy, meter);
  const everyone = [...projection.machines.keys()];
  const seeds = problem.seeds?.(store) ?? [];
  let precision: Precision[] = projection.channels.map(() => ({ slack: 1, subwords: 1, depth: 0 }));

  for (;;) {
    const widen = widener(store, precision);
    const cells = new Map<string, Cell>();
    const queue: Cell[] = [];
    let alive = sought;
    let spurious: Spurious | undefined;
    let held = 0;

    const exclude = (cell: Cell): void => {
      let heads: MessageId[][] | undefined;
      const headsOnce = (): MessageId[][] => (heads ??= possibleHeads(store, cell.set, projection.channels.length));
      meter.spend(WORK.testEntry(alive.length));
      for (const violations of alive) {
        const witness = violations.witness(cell.states, cell.set, headsOnce);
        if (!witness) continue;
        meter.tick(sought.length + witness.length);
        alive = alive.filter((other) => other !== violations);
        const origin = traceBack(store, cell, witness);
        if (origin && 'content' in origin) spurious ??= origin;
        else sought = sought.filter((other) => other !== violations);
        if (origin && 'steps' in origin) problem.violated(violations.goal, origin);
      }
    };

    const add = (states: StateId[], added: ContentSet, cause: Growth['cause']): void => {
      const key = states.join();
      meter.spend(WORK.findEntry(states.length));
      let cell = cells.get(key);
      if (cell && isSubset(store, added, cell.set)) return;
      const bytes = cell ? BYTES.growth : BYTES.entry(states.length);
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
      add(
        states,
        singleton(
          store,
          projection.channels.map(({ initial }) => initial),
        ),
        'initial',
      );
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
          const added = image(store, leaf.set, step, projection);
          meter.spend(WORK.takeImage);
          if (added !== NONE) add(statesAfter(states, step), added, { source, step });
          if (!meter.due()) continue;
          yield;
          alive = alive.filter(({ goal }) => isOpen(goal));
        }
      }
    }

    const goals = alive.map(({ goal }) => goal).filter(isOpen);
    if (goals.length > 0) return { projection, store, entries: [...cells.values()], goals, priorities };
    sought = sought.filter(({ goal }) => isOpen(goal));
    if (sought.length === 0 || !spurious) return undefined;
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

/** Raises the precision of as few channels as will keep the spurious content out, as cheaply as it can. */
function sharpen(store: Store, precision: Precision[], { content, exact }: Spurious): Precision[] {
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
  return sharper;
}
