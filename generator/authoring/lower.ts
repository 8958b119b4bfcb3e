// Spells out one machine with a single send or receive in each move.
//
// The first move of a step takes its message or, in an action, makes its first send. The state changes with that move,
// and the sends that are left follow from states in between. Steps with the same end share those states.
import type { Move } from '../../shared/documents.js';
import { FAILED, NOTHING } from '../formats/authored.js';
import type { Graph, Letter, Outcome, Reaction, State } from './graph.js';
import { Names } from './names.js';
import type { Failure } from './ranges.js';
import { receptionsOf } from './reception.js';
import { showState } from './values.js';
import type { Wire, Wiring } from './wires.js';

/** A state with the sends that are still to be made, and the letter sent last if copies of it may yet follow. */
interface Working {
  state: State;
  sends: Letter[];
  spare?: Letter;
}

/** Where a machine can be: at work, or stopped by a failure. */
export type Point = Working | { failure: Failure };

/** Whether the machine has nothing left to send, not even a copy. */
export const isAtRest = ({ sends, spare }: Working): boolean => sends.length === 0 && !spare;

/** A move, with the letter that it carries and, if it starts a step, that step. */
export interface Arrow {
  move: Move;
  letter?: Letter;
  start?: { reaction: Reaction; outcome: Outcome };
  repeats?: boolean;
}

/** The states of one expanded machine by name, each with the moves that leave it. */
export type MoveTable = Map<string, { point: Point; arrows: Arrow[] }>;

/** With `listens`, a state that expects nothing on a channel says so by a receive. The first state is the initial one. */
export function lower({ states, inbox }: Graph, wiring: Wiring, listens: boolean): MoveTable {
  const diagram: MoveTable = new Map();
  const names = new Names<string>();
  const wireOf = (letter: Letter): Wire => wiring.wires.get(letter)!;
  const rank = (letter: Letter): number => wireOf(letter).rank;
  const rankOf = (letter: Letter | undefined): number => (letter ? rank(letter) : -1);
  const holdsOthersUp = inbox.some(({ route }) => route.options.capacity !== undefined);

  function nameOf(point: Point): string {
    const name =
      'failure' in point
        ? names.of(`!${point.failure.claim}`, () => FAILED + point.failure.claim)
        : names.of(`${point.state.key} ${rankOf(point.spare)} ${point.sends.map(rank).join()}`, () => describe(point));
    if (!diagram.has(name)) diagram.set(name, { point, arrows: [] });
    return name;
  }

  function describe({ state, sends, spare }: Working): string {
    const [next, ...later] = spare ? [spare, ...sends] : sends;
    if (!next) return showState(state.value);
    const first = `${wireOf(next).message} to ${next.route.to.name}`;
    const more = later.length > 0 ? ` and ${later.length} more` : '';
    return `${showState(state.value)}, ${spare ? 'repeating' : 'sending'} ${first}${more}`;
  }

  /**
   * Whether a sender must be able to take messages between the copies of a letter. Usually it can as well make all the
   * copies first. It cannot if a copy has to come after a move of another machine, which empties the channel or writes to
   * it, while that machine may need the sender to make room in a channel of its own.
   */
  function lingers(letter: Letter): boolean {
    const dependsOnOthers = letter.route.options.capacity !== undefined || wireOf(letter).interleaves;
    return dependsOnOthers && holdsOthersUp;
  }

  function posting(letter: Letter, to: Point, repeats: boolean): Arrow {
    const { on, message: send } = wireOf(letter);
    return { move: { send, on, to: nameOf(to) }, letter, repeats };
  }

  function sending(state: State, sends: Letter[]): Arrow[] {
    const [letter, ...rest] = sends;
    const { duplicating, capacity } = letter.route.options;
    const after: Working = { state, sends: rest };
    if (!duplicating) return [posting(letter, after, false)];
    if (capacity === undefined && !lingers(letter))
      return [posting(letter, after, false), posting(letter, { state, sends }, true)];
    const again = posting(letter, { ...after, spare: letter }, true);
    return [posting(letter, after, false), again];
  }

  /** A full channel must not hold the sender up over a copy, so it can always give the copies up, as it must to send. */
  function repeating(point: Working, spare: Letter): Arrow[] {
    const { state, sends } = point;
    const copy = posting(spare, point, true);
    const givingUp: Arrow = { move: { to: nameOf({ state, sends }) }, repeats: true };
    return [copy, givingUp, ...(sends.length === 0 && lingers(spare) ? stepsFrom(point) : [])];
  }

  function receiving(letter: Letter, to: string): Arrow {
    const { on, message: receive } = wireOf(letter);
    return { move: { receive, on, to }, letter };
  }

  function starting({ state, spare }: Working, { letter }: Reaction, outcome: Outcome): Arrow[] {
    const end: Point = 'failure' in outcome ? outcome : { state: outcome.next, sends: outcome.sends, spare };
    if (letter) return [receiving(letter, nameOf(end))];
    if ('state' in end && end.sends.length > 0) return spare ? [] : sending(end.state, end.sends);
    // An action that does nothing would hide a machine's being stuck.
    return 'state' in end && end.state === state ? [] : [{ move: { to: nameOf(end) } }];
  }

  function stepsFrom(point: Working): Arrow[] {
    return point.state.reactions
      .toSorted((a, b) => rankOf(a.letter) - rankOf(b.letter))
      .flatMap((reaction) =>
        reaction.outcomes.flatMap((outcome) =>
          starting(point, reaction, outcome).map((arrow) => ({ ...arrow, start: { reaction, outcome } })),
        ),
      );
  }

  function arrowsFrom(name: string, point: Point): Arrow[] {
    // A machine that has failed swallows its mail, so that one fault is not reported under every claim.
    if ('failure' in point) {
      const letters = inbox.toSorted((a, b) => rank(a) - rank(b));
      return letters.map((letter) => receiving(letter, name));
    }
    const { state, sends, spare } = point;
    if (spare) return repeating(point, spare);
    if (sends.length > 0) return sending(state, sends);
    const deaf = listens ? receptionsOf(state, wiring).filter(({ handles, waits }) => !handles && !waits) : [];
    return [...stepsFrom(point), ...deaf.map(({ on }) => ({ move: { receive: NOTHING, on, to: name } }))];
  }

  const [initial] = states.values();
  nameOf({ state: initial, sends: [] });
  for (const [name, node] of diagram) {
    const distinct = new Map<string, Arrow>();
    for (const arrow of arrowsFrom(name, node.point)) {
      const key = JSON.stringify(arrow.move);
      if (!distinct.has(key)) distinct.set(key, arrow);
    }
    node.arrows = [...distinct.values()];
  }
  return diagram;
}
