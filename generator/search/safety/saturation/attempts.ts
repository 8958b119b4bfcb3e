// Saturation as strategies: what to keep of each channel, and how much more after each failure.
import type { Path } from '../../../semantics/run.js';
import { hasHandshakes, type MachineId, type System } from '../../../semantics/system.js';
import { Meter } from '../../../support/budget.js';
import { contained, rest, type Task, within } from '../../schedule/scheduler.js';
import type { Job } from '../../strategy.js';
import { decide } from './decide.js';
import { floodingMessages } from './flooding.js';
import { LooseMessages } from './loose-messages.js';
import { orderMachines, widthOf } from './order.js';
import { inFull, reachable } from './reachable.js';
import { type ChannelAbstraction, abstractionsFor } from './abstractions.js';
import { SATURATION } from '../../schedule/tuning.js';

/** A folded table has no step of two machines. */
export const foldable = (system: System): boolean => !hasHandshakes(system);

type Layout = { order: MachineId[]; narrow: boolean };
type Outcome = { enlarged: boolean; truncated: boolean; impossible: Path | undefined };

function layoutOf(system: System, meter: Meter): Layout {
  const order = orderMachines(system, meter);
  return { order, narrow: widthOf(system, order, meter) <= SATURATION.narrow };
}

function attempt(
  { findings, goals }: Job,
  { order, narrow }: Layout,
  abstractions: ChannelAbstraction[],
  view = inFull,
): Task<Outcome | undefined> {
  const { system, budget } = findings;
  const task = contained(budget, function* (meter): Task<Outcome> {
    const found = view(yield* reachable(system, order, abstractions, meter));
    return { enlarged: found.enlarged, truncated: found.truncated, impossible: yield* decide(findings, goals, found) };
  });
  return narrow ? task : within(budget, SATURATION.workIfWide, task);
}

/** Proves by sets that hold every reachable state, and are sharper each time. */
export function* saturation(job: Job): Task<undefined> {
  const { findings, status } = job;
  const meter = new Meter(findings.budget);
  const layout = layoutOf(findings.system, meter);
  const flooding = floodingMessages(findings.system, meter);
  // Without a flooded channel, the first two attempts would be the same.
  const first = flooding.flat().length === 0 ? 1 : 0;
  for (let round = first; ; round++) {
    if (status) status.leading = round === first && layout.narrow;
    const outcome = yield* attempt(job, layout, abstractionsFor(findings.system, flooding, round));
    if (status) status.leading = false;
    if (!outcome?.enlarged) return undefined;
  }
}

/** Proves patterns while it keeps track of as few messages as it can. It ends when it would need them all. */
export function* looseSaturation(job: Job): Task<undefined> {
  const { system, budget } = job.findings;
  const meter = new Meter(budget);
  const layout = layoutOf(system, meter);
  const abstractions = abstractionsFor(system, floodingMessages(system, meter), 0);
  for (const messages = new LooseMessages(system, job.goals, meter); messages.any;) {
    const loosened = abstractions.map((abstraction, channel) => ({ ...abstraction, loose: messages.on(channel) }));
    // No goal looks at a channel with loose messages, so the set can do without them until it is written.
    const impossible = (yield* attempt(job, layout, loosened, (found) => found))?.impossible;
    if (!impossible || !messages.blame(impossible)) break;
  }
  return undefined;
}

/** Looks at all runs in which no channel passes a length, for one length after another. */
export function* boundedSaturation(job: Job): Task<undefined> {
  const { system, budget } = job.findings;
  const layout = layoutOf(system, new Meter(budget));
  // An attempt that is leading may settle the goals for every length.
  while (job.status?.leading) yield* rest(budget, 1);
  for (let length = 1; ; length += Math.ceil(length / 4)) {
    const abstractions = system.channels.map((): ChannelAbstraction => ({ kind: 'truncated', length }));
    if (!(yield* attempt(job, layout, abstractions))?.truncated) return undefined;
    if (job.status) job.status.safeLength = length;
  }
}
