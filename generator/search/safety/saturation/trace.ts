// From a set of violations to a run. Saturation keeps no history, but in an exact set every predecessor is reachable too,
// so a search backwards has no dead ends and can head straight for the start.
import { contains } from '../../../sets/contents.js';
import { type ContentSet, END, NONE } from '../../../sets/store.js';
import { asLetter, asState } from '../../../semantics/folding.js';
import { contentBefore, effectOf, type Transition } from '../../../semantics/projection.js';
import type { Path } from '../../../semantics/run.js';
import { type Content, EMPTY, INTERNAL, type Machine, type MessageId, SEND } from '../../../semantics/system.js';
import { Buckets } from '../../../support/buckets.js';
import { BYTES, WORK } from '../../../support/costs.js';
import type { Task } from '../../schedule/scheduler.js';
import type { Reachable } from './reachable.js';
import { SATURATION } from '../../schedule/tuning.js';

/** A global state, with the step that leads from it towards the violation. */
type Visit = { word: Content; steps: number; onward?: { step: Transition; to: Visit } };

/** A best-first search, which takes a state to be as far from the start as its machines' moves and its messages come to. */
export function* traceTo({ folding, store, set, isLoose }: Reachable, violations: ContentSet): Task<Path | undefined> {
  const { machines, channels, machineAt, placeOf } = folding;
  const { meter } = store;
  const distances = machines.map(distancesIn);
  const price = (place: number, letter: MessageId): number =>
    machineAt[place] < 0 ? 1 : distances[machineAt[place]][letter];
  const estimate = (word: Content): number =>
    word.reduce((sum, letters, place) => letters.reduce((more, letter) => more + price(place, letter), sum), 0);
  const isStart = (letters: MessageId[], place: number): boolean =>
    machineAt[place] < 0 ? letters.length === 0 : machines[machineAt[place]].initial.includes(asState(letters[0]));
  const incoming = machines.map(({ moves }) => moves.map((): Transition[] => []));
  for (const move of machines.flatMap(({ moves }) => moves.flat())) {
    for (const lost of move.kind === SEND && channels[move.channel].lossy ? [false, true] : [false])
      incoming[move.machine][move.to].push({ move, lost, partner: undefined });
  }

  const queue = new Buckets<Visit>();
  const seen = new Set<string>();
  queue.push(0, { word: cheapest({ folding, store, set: violations }, price), steps: 0 });
  for (let visit = queue.pop(); visit; visit = queue.pop()) {
    if (visit.word.every(isStart)) return pathFrom(visit, placeOf);
    for (const [machine, place] of placeOf.entries()) {
      for (const step of incoming[machine][visit.word[place][0]]) {
        const { channel, message, from } = step.move;
        const word = visit.word[channel];
        const effect = isLoose(step.move) ? INTERNAL : effectOf(step);
        if (effect === SEND && (word.at(-1) !== message || word.length > channels[channel].capacity)) continue;
        const before = (effect === INTERNAL ? visit.word : contentBefore(visit.word, step)).with(place, [
          asLetter(from),
        ]);
        if (!contains(store, set, before)) continue;
        const key = before.join(' ');
        meter.spend(WORK.stepBackInSet(before.length));
        if (seen.has(key)) continue;
        seen.add(key);
        meter.hold(BYTES.tracedState(before.length));
        const steps = visit.steps + 1;
        queue.push(steps + SATURATION.traceGreed * estimate(before), {
          word: before,
          steps,
          onward: { step, to: visit },
        });
      }
    }
    if (meter.due()) yield;
  }
  return undefined;
}

function pathFrom(start: Visit, placeOf: number[]): Path {
  const steps: Transition[] = [];
  for (let { onward } = start; onward; onward = onward.to.onward)
    steps.push({ ...onward.step, move: onward.step.move.origin! });
  return { start: placeOf.map((place) => asState(start.word[place][0])), steps };
}

/** For each state, the fewest moves that lead there in the machine's own diagram. */
function distancesIn({ initial, moves }: Machine): number[] {
  const distances = new Map(initial.map((state) => [state, 0]));
  for (const [state, distance] of distances)
    for (const { to } of moves[state]) if (!distances.has(to)) distances.set(to, distance + 1);
  return moves.map((_, state) => distances.get(state) ?? moves.length);
}

/** The word of a set whose letters cost least (Dijkstra). */
function cheapest(
  { folding, store, set }: Pick<Reachable, 'folding' | 'store' | 'set'>,
  price: (place: number, letter: MessageId) => number,
): Content {
  type Arrival = { node: ContentSet; cost: number; from?: Arrival; letter: MessageId };
  const queue = new Buckets<Arrival>();
  const done = new Set([NONE]);
  let arrival: Arrival = { node: set, cost: 0, letter: EMPTY };
  for (; arrival.node !== END; arrival = queue.pop()!) {
    const { node, cost } = arrival;
    if (done.has(node)) continue;
    done.add(node);
    store.meter.spend(WORK.sampleNode(store.degree(node)));
    for (const [letter, target] of store.successors(node)) {
      const more = cost + price(store.channelOf(node), letter);
      queue.push(more, { node: target, cost: more, from: arrival, letter });
    }
    queue.push(cost, { node: store.nextOf(node), cost, from: arrival, letter: EMPTY });
  }
  const word = folding.channels.map((): MessageId[] => []);
  for (; arrival.from; arrival = arrival.from)
    if (arrival.letter !== EMPTY) word[store.channelOf(arrival.from.node)].push(arrival.letter);
  return word.map((letters) => letters.reverse());
}
