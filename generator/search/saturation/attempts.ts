// Saturation as strategies: what to keep of each channel, and how much more after each failure.
import type { Path } from '../../model/run.js';
import { hasHandshakes, type MachineId, type System } from '../../model/system.js';
import { Meter } from '../../support/budget.js';
import { contained, type Task } from '../scheduler.js';
import type { Job, Strategy } from '../strategy.js';
import { decide } from './decide.js';
import { floodedChannels } from './flooding.js';
import { LooseMessages } from './loose-messages.js';
import { orderMachines } from './order.js';
import { reachable, type Treatment } from './reachable.js';

/** A channel that is not seen to flood is kept exactly up to this length at first. One with this capacity always is. */
const EXACT_LENGTH = 6;
/** The order of more messages than this would cost too much to keep. */
const MOST_ORDERED = 256;

/** A folded table has no step of two machines. */
export const foldable = (system: System): boolean => !hasHandshakes(system);

type Outcome = { enlarged: boolean; truncated: boolean; impossible: Path | undefined };

function attempt({ findings, goals }: Job, order: MachineId[], treatments: Treatment[]): Task<Outcome | undefined> {
  return contained(findings.budget, function* (meter): Task<Outcome> {
    const found = yield* reachable(findings.system, order, treatments, meter);
    return { enlarged: found.enlarged, truncated: found.truncated, impossible: yield* decide(findings, goals, found) };
  });
}

/** What the attempt of some number keeps of each channel. */
function treatmentsFor({ channels }: System, flooded: boolean[], round: number): Treatment[] {
  const depth = Math.max(0, round - 1);
  return channels.map(({ capacity, sent }, channel) => {
    const floods = flooded[channel] && capacity > EXACT_LENGTH;
    if (floods && round === 0 && sent <= MOST_ORDERED) return { kind: 'precedence' };
    return { kind: 'widened', length: (floods ? 1 : EXACT_LENGTH) * 2 ** depth, depth };
  });
}

/** Proves by sets that hold every reachable state, and are sharper each time. `arrange` may change the order. */
function widening(arrange: (order: MachineId[]) => MachineId[]): Strategy {
  return function* (job) {
    const { findings, standing } = job;
    const meter = new Meter(findings.budget);
    const order = arrange(orderMachines(findings.system, meter));
    const flooded = floodedChannels(findings.system, meter);
    // Without a flooded channel, the first two attempts would be the same.
    for (let round = Number(!flooded.includes(true)), first = true; ; round++, first = false) {
      if (standing) standing.leading = first;
      const outcome = yield* attempt(job, order, treatmentsFor(findings.system, flooded, round));
      if (standing) standing.leading = false;
      if (!outcome?.enlarged) return undefined;
    }
  };
}

export const saturation = widening((order) => order);

/** Which end of the order is best at the top can make a great difference, and is hard to foresee. */
export const saturationUpsideDown = widening((order) => order.toReversed());

/** Proves patterns while it keeps track of as few messages as it can. It ends when it would need them all. */
export function* looseSaturation(job: Job): Task<undefined> {
  const { system, budget } = job.findings;
  const meter = new Meter(budget);
  const order = orderMachines(system, meter);
  const treatments = treatmentsFor(system, floodedChannels(system, meter), 0);
  for (const messages = new LooseMessages(system, job.goals, meter); messages.any;) {
    const loosened = treatments.map((treatment, channel) => ({ ...treatment, loose: messages.on(channel) }));
    const impossible = (yield* attempt(job, order, loosened))?.impossible;
    if (!impossible || !messages.blame(impossible)) break;
  }
  return undefined;
}

/** Looks at all runs in which no channel passes a length, for one length after another. */
export function* boundedSaturation(job: Job): Task<undefined> {
  const { system, budget } = job.findings;
  const order = orderMachines(system, new Meter(budget));
  for (let length = 1; ; length += Math.ceil(length / 4)) {
    const treatments = system.channels.map((): Treatment => ({ kind: 'truncated', length }));
    if (!(yield* attempt(job, order, treatments))?.truncated) return undefined;
    if (job.standing) job.standing.safeLength = length;
  }
}
