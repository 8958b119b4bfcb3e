// Confirms a hang by saturation from its state, for protocols whose product is too large for `../hangs.ts`.
import { nameFolded } from '../../../certificate/folded.js';
import type { NamedProof } from '../../../certificate/name-proof.js';
import { FoldedWays } from '../../../invariant/folded-ways.js';
import type { Goal } from '../../../semantics/goal.js';
import { endOf, type Path } from '../../../semantics/run.js';
import { startingAt, type System } from '../../../semantics/system.js';
import type { Meter } from '../../../support/budget.js';
import type { Task } from '../../schedule/scheduler.js';
import { Exclusion } from '../../safety/saturation/exclusion.js';
import { floodingMessages } from '../../safety/saturation/flooding.js';
import { orderMachines } from '../../safety/saturation/order.js';
import { inFull, reachable } from '../../safety/saturation/reachable.js';
import { abstractionsFor } from '../../safety/saturation/abstractions.js';

/** A table of what can happen after a path, if it excludes the target of a live goal. */
export function* tableAfter(system: System, goal: Goal, path: Path, meter: Meter): Task<NamedProof | undefined> {
  const { states, content } = endOf(system, path);
  const onwards = startingAt(system, states, content);
  const abstractions = abstractionsFor(onwards, floodingMessages(onwards, meter), 0);
  const { folding, store, set } = inFull(yield* reachable(onwards, orderMachines(system, meter), abstractions, meter));
  const met = yield* new Exclusion(new FoldedWays(folding, store), set).violations(goal);
  return met ? undefined : nameFolded({ folding, store, set, goals: [] });
}
