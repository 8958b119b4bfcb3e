// Hangs too deep to enumerate, such as those behind a full buffer. No step leads out of a hang, so only the end of a
// random walk needs a close look.
import { Store } from '../../sets/store.js';
import { Violations } from '../../invariant/violations.js';
import { effectOf } from '../../semantics/projection.js';
import { inWhole } from '../../semantics/run.js';
import { type Move, RECEIVE, SEND } from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { WORK } from '../../support/costs.js';
import type { Task } from '../schedule/scheduler.js';
import { refuteAt } from './hangs.js';
import { eachScope, type Scope } from './scopes.js';
import { Walker, type Weights } from '../walker.js';
import { HANG_WALKS } from '../schedule/tuning.js';

/** Refutes goals by seeded random walks. It never ends by itself. */
export const hangWalks = eachScope(walkOn);

function* walkOn({ findings, projection, goals }: Scope, meter: Meter): Task<undefined> {
  const store = new Store(meter);
  const targets = goals.map((goal) => new Violations(goal, projection, store));
  const walker = new Walker(projection, meter);
  const places = projection.channels.reduce(
    (sum, { capacity }) => sum + (capacity <= HANG_WALKS.mostPlaces ? capacity : 0),
    0,
  );
  const filling = HANG_WALKS.stepsPerPlace * Math.min(places, HANG_WALKS.mostPlaces);
  for (let walk = 1; ; walk++) {
    // Mostly little, and every so often twice as much as ever before.
    const effort = walk & -walk;
    const length =
      Math.min(HANG_WALKS.longest, HANG_WALKS.shortest * effort) +
      HANG_WALKS.stepsPerPlace * projection.machines.length;
    walker.restart();
    // One stretch fills the buffers, a second may then turn another way, and a third rules out most goals cheaply.
    yield* walker.stretch(length + filling, biased(walker));
    yield* walker.stretch(length, biased(walker));
    let unseen = targets.filter(({ goal }) => findings.isOpen(goal));
    yield* walker.stretch(length, fair, () => {
      meter.spend(WORK.testTarget * unseen.length);
      unseen = unseen.filter((target) => !target.holdsIn(walker.simulation));
      return unseen.length === 0;
    });
    while (unseen.length > 0) {
      // The candidates take turns to go first, and one that is not settled ends the look at this walk.
      const [{ goal }] = unseen.splice(walk % unseen.length, 1);
      const work = HANG_WALKS.hangWork * effort * (HANG_WALKS.shortest + walker.steps.length);
      if (!(yield* refuteAt(findings, goal, inWhole(projection, walker), work))) break;
    }
    yield;
  }
}

/** Every move has a chance, and queues tend to shrink. */
const fair: Weights = (step) => (effectOf(step) === RECEIVE ? HANG_WALKS.draining : 1);

/**
 * Draws weights under which some machines are slow and some moves are rare. Buffers tend to fill, and channels without
 * a bound to stay short, since nothing waits for room in them.
 */
function biased(walker: Walker): Weights {
  const { machines, channels } = walker.projection;
  const [slowness, rarity] = [walker.random() / 2, walker.random() / 2];
  const speeds = machines.map(() => (walker.random() < slowness ? 1 : HANG_WALKS.favour));
  const liking = new Map<Move, number>();
  const eager = walker.random() < 1 / 2;
  return (step) => {
    const { move } = step;
    if (!liking.has(move)) liking.set(move, walker.random() < rarity ? 1 : HANG_WALKS.favour);
    const weight = speeds[move.machine] * liking.get(move)!;
    if (effectOf(step) !== SEND) return weight;
    if (channels[move.channel].capacity < Infinity) return eager ? HANG_WALKS.eagerness * weight : weight;
    const crowding = Math.floor(walker.simulation.word(move.channel).length / HANG_WALKS.crowdingMessages);
    return weight / HANG_WALKS.favour ** Math.min(crowding, HANG_WALKS.mostCrowding);
  };
}
