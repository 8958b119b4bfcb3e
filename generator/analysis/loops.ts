import type { Meter } from '../support/budget.js';
import { type Path, Simulation } from '../semantics/run.js';
import { type Content, initialStates, RECEIVE, SEND, type System } from '../semantics/system.js';
import { effectOf, type Transition, type Projection } from '../semantics/projection.js';
import { StateSpace, type Visitor } from '../semantics/state-space.js';
import type { Task } from '../search/schedule/scheduler.js';
import { WORK } from '../support/costs.js';

/** The lengths to which the other channels are held, in turn. */
const OTHERS_AT_MOST = [1, 2, 4, Infinity];
/** Examining a run takes time quadratic in its length, so only a few runs to each length of the channel are examined. */
const LONGEST_EXAMINED = 200;
const RUNS_PER_LENGTH = 20;
/** How many earlier visits of a composite state are tried as the start of a loop. */
const VISITS_TRIED = 4;

/** After `prefix`, `loop` can be repeated for ever, and each round makes a channel longer. */
export interface Pump {
  prefix: Path;
  loop: Transition[];
}

/** Looks for a pump first with the other channels held short, which forces the runs that grow this one to repeat. */
export function* findPump(
  projection: Projection,
  channel: number,
  meter: Meter,
  mostStates: number,
): Task<Pump | undefined> {
  for (const othersAtMost of OTHERS_AT_MOST) {
    meter.release();
    const space = new StateSpace(projection, meter);
    const queue: number[] = [];
    for (const states of initialStates(projection)) if (queue.push(space.addInitial(states)) >= mostStates) break;
    const examined: number[] = [];
    const candidates: number[] = [];
    let taken = 0;
    const next = (): number => (taken < queue.length && space.size < mostStates ? queue[taken++] : -1);
    const visit: Visitor = (state, fresh, { move }, length) => {
      meter.spend(space.vector.length);
      if (!fresh || (move.channel !== channel && length > othersAtMost)) return;
      queue.push(state);
      if (move.channel !== channel || length < 2 || length > LONGEST_EXAMINED) return;
      examined[length] = (examined[length] ?? 0) + 1;
      if (examined[length] <= RUNS_PER_LENGTH) candidates.push(state);
    };
    const expansions = space.explore(next, visit);
    while (!expansions.next().done) {
      for (const candidate of candidates.splice(0)) {
        const pump = pumpIn(projection, space.pathTo(candidate), channel, meter);
        if (pump) return pump;
        yield;
      }
      yield;
    }
  }
  return undefined;
}

/** The shortest repeatable stretch of a run, between two visits of one composite state. */
function pumpIn(projection: Projection, { start, steps }: Path, channel: number, meter: Meter): Pump | undefined {
  const simulation = new Simulation(projection, start);
  const visits = new Map<string, { at: number; content: Content }[]>();
  for (let at = 0; at <= steps.length; at++) {
    const key = simulation.states.join();
    const earlier = visits.get(key) ?? [];
    for (const visit of earlier) {
      const loop = steps.slice(visit.at, at);
      meter.spend(loop.length * projection.channels.length);
      const grows = simulation.content[channel].length > visit.content[channel].length;
      if (grows && repeatable(projection, visit.content, loop))
        return { prefix: { start, steps: steps.slice(0, visit.at) }, loop };
    }
    const latest = { at, content: simulation.content.map((word) => word.slice()) };
    visits.set(key, [latest, ...earlier].slice(0, VISITS_TRIED));
    meter.spend(WORK.noteVisit(projection.channels.length));
    if (at < steps.length) simulation.apply(steps[at]);
  }
  return undefined;
}

/**
 * Whether a loop that has run once from `content` can run for ever. On each channel that it reads, it must write at least
 * as much, so that no later round waits longer than the first; and what is there, followed by what all rounds write, must
 * be what all rounds read. Two periodic words that agree for the sum of their periods agree for ever (Fine and Wilf).
 * A channel with a capacity must not grow.
 */
function repeatable({ channels }: System, content: Content, loop: Transition[]): boolean {
  return content.every((word, channel) => {
    const messages = (effect: number): number[] =>
      loop.filter((step) => step.move.channel === channel && effectOf(step) === effect).map(({ move }) => move.message);
    const [written, read] = [messages(SEND), messages(RECEIVE)];
    if (written.length > read.length && channels[channel].capacity < Infinity) return false;
    if (read.length === 0) return true;
    if (written.length < read.length) return false;
    for (let at = 0; at < word.length + written.length + read.length; at++) {
      if ((at < word.length ? word[at] : written[(at - word.length) % written.length]) !== read[at % read.length])
        return false;
    }
    return true;
  });
}
