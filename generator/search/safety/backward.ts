// Safety goals, by backward reachability over upward-closed sets, as for lossy channel systems.
import { NONE, Store } from '../../sets/store.js';
import type { Entry, Invariant } from '../../invariant/invariant.js';
import { violatingPrefixes, Violations } from '../../invariant/violations.js';
import { type Projection, statesAfter, type Transition, transitionsOf } from '../../semantics/projection.js';
import type { Path } from '../../semantics/run.js';
import { EMPTY, initialStates, RECEIVE, SEND, type StateId } from '../../semantics/system.js';
import type { Meter } from '../../support/budget.js';
import { BYTES, WORK } from '../../support/costs.js';
import { type Engine, openViolations, type Problem } from '../engine.js';
import type { Task } from '../schedule/scheduler.js';
import { Alphabet, Avoider, isSubword, leastWords, type Word } from './subwords.js';

/** A composite state that a rough forward pass could not rule out. */
interface Control {
  states: StateId[];
  initial: boolean;
  /** A bit for each letter that the channels may hold. */
  letters: Int32Array;
  /** Whether every content is a violation, so that there is no need to go on from here. */
  alwaysViolates: boolean;
  queued: boolean;
  outgoing: { step: Transition; code: number; to: Control | undefined }[] | undefined;
  incoming: { step: Transition; from: Control }[];
  /** The least contents from which a violation can be reached. */
  least: Predecessor[];
}

/** A content from which `step` leads to `then`, or which is a violation. */
interface Predecessor {
  control: Control;
  word: Word;
  /** A bit for each letter, folded, to rule most subwords out at once. */
  mask: number;
  superseded: boolean;
  step?: Transition;
  then?: Predecessor;
}

const has = (letters: Int32Array, code: number): boolean => (letters[code >> 5] & (1 << code)) !== 0;

/**
 * Works back from the violations as if every channel could lose messages. The contents that lead to a violation are
 * then closed upwards, so by Higman's lemma the search ends, and their complement is an invariant. If the channels
 * are all lossy, it decides the goals; otherwise the run that it finds may not be a real one, and it gives up.
 */
export const backward: Engine = { prioritises: false, resumes: false, search: backwardSearch };

function* backwardSearch(problem: Problem, meter: Meter): Task<Invariant | undefined> {
  const { projection } = problem;
  // Losing messages stands for neither a handshake nor a start with filled channels.
  if (projection.channels.some(({ capacity, initial }) => capacity === 0 || initial.length > 0)) return undefined;
  const store = new Store(meter);
  const alphabet = new Alphabet(projection, meter);
  const sought = openViolations(problem, store);
  if (sought.length === 0) return undefined;
  const controls = yield* exploreControls(projection, alphabet, sought, meter);

  // Shortest words first: they supersede the most.
  const queues: Predecessor[][] = [];
  let shortest = 0;
  let reachedStart: Predecessor | undefined;
  function add(control: Control, word: Word, step?: Transition, then?: Predecessor): void {
    let mask = 0;
    for (let at = 0; at < word.length; at++) {
      if (!has(control.letters, word.charCodeAt(at))) return;
      mask |= 1 << word.charCodeAt(at);
    }
    const { least } = control;
    for (let at = 0; at < least.length; at++) {
      if ((least[at].mask & ~mask) === 0 && isSubword(least[at].word, word))
        return meter.spend(WORK.dismissPredecessor(at));
    }
    let kept = 0;
    for (const other of least) {
      other.superseded = (mask & ~other.mask) === 0 && isSubword(word, other.word);
      if (!other.superseded) least[kept++] = other;
    }
    least.length = kept;
    const predecessor: Predecessor = { control, word, mask, superseded: false, step, then };
    least.push(predecessor);
    meter.spend(WORK.addPredecessor(least.length));
    meter.hold(BYTES.predecessor);
    (queues[word.length] ??= []).push(predecessor);
    shortest = Math.min(shortest, word.length);
    if (word === '' && control.initial) reachedStart ??= predecessor;
  }

  for (const control of controls) {
    meter.tick(sought.length);
    for (const way of sought.flatMap((violations) => violations.ways(control.states))) {
      for (const word of leastWords(store, alphabet, way)) {
        meter.spend(WORK.seedPredecessor(way.length));
        add(control, word);
        if (meter.due()) yield;
      }
    }
  }
  while (shortest < queues.length && !reachedStart) {
    const length = shortest;
    const batch = queues[length] ?? [];
    queues[length] = [];
    shortest++;
    for (const [index, predecessor] of batch.entries()) {
      if (reachedStart) break;
      if (shortest < length) {
        queues[length] = batch.slice(index).concat(queues[length]);
        meter.spend(WORK.requeuePredecessors(queues[length].length));
        break;
      }
      if (predecessor.superseded) continue;
      for (const { step, from } of predecessor.control.incoming)
        add(from, before(alphabet, predecessor.word, step), step, predecessor);
      meter.spend(WORK.stepBack(predecessor.control.incoming.length));
      if (meter.due()) yield;
    }
  }

  if (reachedStart) {
    const path = pathFrom(projection, reachedStart);
    for (const [goal, real] of violatingPrefixes(projection, path, sought, meter)) problem.violated(goal, real);
    return undefined;
  }
  const entries = complement(store, alphabet, controls, meter);
  return { projection, store, entries, goals: sought.map(({ goal }) => goal) };
}

/** The composite states that can be reached if all that counts is which messages a channel may hold. */
function* exploreControls(
  projection: Projection,
  alphabet: Alphabet,
  sought: Violations[],
  meter: Meter,
): Task<Control[]> {
  const controls = new Map<string, Control>();
  const queue: Control[] = [];
  const width = (alphabet.channelOf.length + 31) >> 5;
  function controlAt(states: StateId[]): Control {
    const key = states.join();
    meter.spend(WORK.findControl(states.length));
    const known = controls.get(key);
    if (known) return known;
    meter.spend(WORK.addControl(sought.length));
    meter.hold(BYTES.control(states.length, width));
    const alwaysViolates = sought.some((violations) =>
      violations.ways(states).some((way) => way.every(({ allows }) => allows(EMPTY))),
    );
    const letters = new Int32Array(width);
    const control = {
      states,
      initial: false,
      letters,
      alwaysViolates,
      queued: true,
      outgoing: undefined,
      incoming: [],
      least: [],
    };
    controls.set(key, control);
    queue.push(control);
    return control;
  }

  for (const states of initialStates(projection)) {
    controlAt(states).initial = true;
    if (meter.due()) yield;
  }
  for (const from of queue) {
    from.queued = false;
    if (from.alwaysViolates) continue;
    from.outgoing ??= transitionsOf(projection, from.states, projection.machines.keys())
      .filter((step) => isFollowed(projection, step))
      .map((step) => ({
        step,
        code: step.move.channel < 0 ? -1 : alphabet.offsets[step.move.channel] + step.move.message,
        to: undefined,
      }));
    meter.spend(WORK.spreadLetters(from.outgoing.length, width));
    for (const edge of from.outgoing) {
      const { step, code } = edge;
      if (step.move.kind === RECEIVE && !has(from.letters, code)) continue;
      if (!edge.to) {
        edge.to = step.move.to === from.states[step.move.machine] ? from : controlAt(statesAfter(from.states, step));
        meter.hold(BYTES.controlEdge);
        // Staying put with a receive only leads back to longer words.
        if (edge.to !== from || step.move.kind === SEND) edge.to.incoming.push({ step, from });
      }
      const { to } = edge;
      for (let at = 0; at < width; at++) {
        const more = to.letters[at] | from.letters[at] | (step.move.kind === SEND && code >> 5 === at ? 1 << code : 0);
        if (more === to.letters[at]) continue;
        to.letters[at] = more;
        if (!to.queued) queue.push(to);
        to.queued = true;
      }
    }
    if (meter.due()) yield;
  }
  return [...controls.values()];
}

/**
 * A send stands for its own loss too, so the loss needs no step. But a send on a forgotten channel is an internal move,
 * whose only step may be the one that loses the message.
 */
function isFollowed({ channels }: Projection, { move, lost }: Transition): boolean {
  if (move.kind === SEND) return !lost;
  if (move.kind === RECEIVE) return move.message < channels[move.channel].sent;
  return true;
}

/** The least content from which a step gives at least this word. */
function before(alphabet: Alphabet, word: Word, { move: { kind, channel, message } }: Transition): Word {
  if (kind === RECEIVE) {
    const at = alphabet.start(word, channel);
    return word.slice(0, at) + alphabet.letter(channel, message) + word.slice(at);
  }
  if (kind !== SEND) return word;
  const end = alphabet.start(word, channel + 1);
  return word.charCodeAt(end - 1) === alphabet.offsets[channel] + message
    ? word.slice(0, end - 1) + word.slice(end)
    : word;
}

/** A send whose message is not needed loses it, if its channel can. */
function pathFrom(projection: Projection, start: Predecessor): Path {
  const steps: Transition[] = [];
  for (let predecessor = start; predecessor.then; predecessor = predecessor.then) {
    const { move, lost } = predecessor.step!;
    const needless = move.kind === SEND && predecessor.word === predecessor.then.word;
    steps.push({ move, lost: needless ? projection.channels[move.channel].lossy : lost, partner: undefined });
  }
  return { start: start.control.states, steps };
}

/** The contents that lead to no violation, for just the composite states that they can reach. */
function complement(store: Store, alphabet: Alphabet, controls: Control[], meter: Meter): Entry[] {
  const avoider = new Avoider(store, alphabet, meter);
  const needed = new Set(controls.filter(({ initial }) => initial));
  const entries: Entry[] = [];
  for (const { states, letters, least, outgoing = [] } of needed) {
    meter.tick(alphabet.channelOf.length);
    const codes = [...alphabet.channelOf.keys()].filter((code) => has(letters, code));
    const set = avoider.avoiding(
      least.map(({ word }) => word),
      codes.map((code) => String.fromCharCode(code)).join(''),
    );
    if (set === NONE) continue;
    entries.push({ states, set });
    // The set is closed downwards, so a message that it allows anywhere can also be at the head.
    const banned = new Set(least.map(({ word }) => word));
    for (const { step, code, to } of outgoing) {
      if (to && (step.move.kind !== RECEIVE || !banned.has(String.fromCharCode(code)))) needed.add(to);
    }
  }
  return entries;
}
