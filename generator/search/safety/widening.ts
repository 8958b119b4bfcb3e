// Safety goals, by a forward fixpoint over regular sets of contents, with widening and its refinement.
import { possibleHeads } from '../../sets/contents.js';
import { Store } from '../../sets/store.js';
import { widener } from '../../sets/widen.js';
import type { Entry, Invariant } from '../../invariant/invariant.js';
import { Priorities } from '../../invariant/priorities.js';
import type { MessageId } from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import { type Engine, openViolations, type Problem } from '../engine.js';
import type { Task } from '../schedule/scheduler.js';
import { Approximation, firstPrecision, refinePrecision, type Spurious } from './approximation.js';

/**
 * Computes the reachable contents of each composite state, with widening. A violation is traced back: to a real run,
 * or to the widening that made it up, which is then refined for the channels at fault.
 */
export const widening: Engine = { prioritises: true, resumes: true, search: wideningSearch };

function* wideningSearch(problem: Problem, meter: Meter): Task<Invariant | undefined> {
  const { projection, policy, isOpen } = problem;
  const store = new Store(meter);
  let sought = openViolations(problem, store);
  if (sought.length === 0) return undefined;
  const priorities = policy && new Priorities(projection, sought, policy, meter);
  const seeds = problem.seeds?.(store) ?? [];

  for (let precision = firstPrecision(projection); ;) {
    const approximation = new Approximation(projection, store, widener(store, precision), priorities);
    let alive = sought;
    let spurious: Spurious | undefined;

    const exclude = ({ states, set }: Entry): void => {
      let heads: MessageId[][] | undefined;
      const headsOnce = (): MessageId[][] => (heads ??= possibleHeads(store, set, projection.channels.length));
      meter.spend(WORK.testEntry(alive.length));
      for (const violations of alive) {
        const witness = violations.witness(states, set, headsOnce);
        if (!witness) continue;
        meter.tick(sought.length + witness.length);
        alive = alive.filter((other) => other !== violations);
        const origin = approximation.explain(states, witness);
        if (origin && 'content' in origin) spurious ??= origin;
        else sought = sought.filter((other) => other !== violations);
        if (origin && 'steps' in origin) problem.violated(violations.goal, origin);
      }
    };
    const growing = approximation.grow(seeds, exclude, () => alive.length > 0);
    while (!growing.next().done) {
      yield;
      alive = alive.filter(({ goal }) => isOpen(goal));
    }

    const goals = alive.map(({ goal }) => goal).filter(isOpen);
    if (goals.length > 0) return { projection, store, entries: approximation.entries, goals, priorities };
    sought = sought.filter(({ goal }) => isOpen(goal));
    if (sought.length === 0 || !spurious) return undefined;
    approximation.release();
    precision = refinePrecision(store, precision, spurious);
  }
}
