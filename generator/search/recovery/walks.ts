// Hangs too deep to enumerate, such as those behind a full buffer. No step leads out of a hang, so only the end of a
// random walk needs a close look.
import { Store } from '../../sets/store.js';
import { Violations } from '../../invariant/violations.js';
import { inWhole } from '../../semantics/run.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import type { Task } from '../schedule/scheduler.js';
import { refuteAt } from './hangs.js';
import { eachScope, type Scope } from './scopes.js';
import { Walker } from './walker.js';
import { WALKS } from '../schedule/tuning.js';

/** Refutes goals by seeded random walks. It never ends by itself. */
export const hangWalks = eachScope(walkOn);

function* walkOn({ findings, projection, goals }: Scope, meter: Meter): Task<undefined> {
  const store = new Store(meter);
  const targets = goals.map((goal) => new Violations(goal, projection, store));
  const walker = new Walker(projection, meter);
  const places = projection.channels.reduce(
    (sum, { capacity }) => sum + (capacity <= WALKS.mostPlaces ? capacity : 0),
    0,
  );
  const filling = WALKS.stepsPerPlace * Math.min(places, WALKS.mostPlaces);
  for (let walk = 1; ; walk++) {
    // Mostly little, and every so often twice as much as ever before.
    const effort = walk & -walk;
    const length = Math.min(WALKS.longest, WALKS.shortest * effort) + WALKS.stepsPerPlace * projection.machines.length;
    walker.restart();
    // One stretch fills the buffers, a second may then turn another way, and a third rules out most goals cheaply.
    yield* walker.stretch(length + filling, walker.bias());
    yield* walker.stretch(length, walker.bias());
    let unseen = targets.filter(({ goal }) => findings.isOpen(goal));
    yield* walker.stretch(length, walker.fair, () => {
      meter.spend(WORK.testTarget * unseen.length);
      unseen = unseen.filter((target) => !target.holdsIn(walker.simulation));
      return unseen.length === 0;
    });
    while (unseen.length > 0) {
      // The candidates take turns to go first, and one that is not settled ends the look at this walk.
      const [{ goal }] = unseen.splice(walk % unseen.length, 1);
      const work = WALKS.hangWork * effort * (WALKS.shortest + walker.steps.length);
      if (!(yield* refuteAt(findings, goal, inWhole(projection, walker), work))) break;
    }
    yield;
  }
}
