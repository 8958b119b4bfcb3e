// Spells out one machine with a single send or receive in each move.
//
// The first move of a step takes its message or, in an action, makes its first send. The state changes with that move,
// and the sends that are left follow from states in between. Steps with the same end share those states.
import type { Move } from '../../shared/documents.js';
import { NOTHING } from '../formats/authored.js';
import type { Graph, Letter, Outcome, Reaction, State } from './explore.js';
import { Names } from './names.js';
import type { Failure } from './ranges.js';
import { receptionsOf } from './reception.js';
import { showState } from './values.js';
import type { Wire, Wiring } from './wires.js';

/** Where a machine can be: at a state with some sends still to make, or stopped by a failure. */
export type Point =
  | { state: State; sends: Letter[]; /** The first of the sends has been made, and may be repeated. */ spare?: true }
  | { failure: Failure };

/** A move, with the letter that it carries and, if it starts a step, that step. */
export interface Arrow {
  move: Move;
  letter?: Letter;
  start?: { reaction: Reaction; outcome: Outcome };
  repeats?: boolean;
}

export type Diagram = Map<string, { point: Point; arrows: Arrow[] }>;

/** With `listens`, a state that expects nothing on a channel says so by a receive. The first state is the initial one. */
export function lower({ states, inbox }: Graph, wiring: Wiring, listens: boolean): Diagram {
  const diagram: Diagram = new Map();
  const names = new Names<string>();
  const wireOf = (letter: Letter): Wire => wiring.wires.get(letter)!;
  const rank = (letter: Letter): number => wireOf(letter).rank;
  const rankOf = ({ letter }: Pick<Reaction, 'letter'>): number => (letter ? rank(letter) : -1);

  function nameOf(point: Point): string {
    const name =
      'failure' in point
        ? names.of(`!${point.failure.claim}`, () => `failed ${point.failure.claim}`)
        : names.of(`${point.state.key} ${point.spare} ${point.sends.map(rank).join()}`, () => wish(point));
    if (!diagram.has(name)) diagram.set(name, { point, arrows: [] });
    return name;
  }

  function wish({ state, sends, spare }: Exclude<Point, { failure: Failure }>): string {
    if (sends.length === 0) return showState(state.value);
    const first = `${wireOf(sends[0]).message} to ${sends[0].route.to.name}`;
    const more = sends.length > 1 ? ` and ${sends.length - 1} more` : '';
    return `${showState(state.value)}, ${spare ? 'repeating' : 'sending'} ${first}${more}`;
  }

  function sending(state: State, sends: Letter[], spare = false): Arrow[] {
    const [letter, ...rest] = sends;
    const { on, message: send } = wireOf(letter);
    const { duplicating, capacity } = letter.route.options;
    const arrow = (to: Point, repeats = spare): Arrow => ({ move: { send, on, to: nameOf(to) }, letter, repeats });
    const after: Point = { state, sends: rest };
    if (!duplicating) return [arrow(after)];
    if (capacity === undefined) return [arrow(after), arrow({ state, sends }, true)];
    // A full channel must not hold the sender up over a copy, so it can always give the copy up.
    const again = arrow({ state, sends, spare: true }, true);
    return spare ? [again, { move: { to: nameOf(after) }, repeats: true }] : [arrow(after), again];
  }

  function receiving(letter: Letter, to: string): Arrow {
    const { on, message: receive } = wireOf(letter);
    return { move: { receive, on, to }, letter };
  }

  function starting(from: State, { letter }: Reaction, outcome: Outcome): Arrow[] {
    const end: Point = 'failure' in outcome ? outcome : { state: outcome.next, sends: outcome.sends };
    if (letter) return [receiving(letter, nameOf(end))];
    if ('state' in end && end.sends.length > 0) return sending(end.state, end.sends);
    // An action that does nothing would hide a machine's being stuck.
    return 'state' in end && end.state === from ? [] : [{ move: { to: nameOf(end) } }];
  }

  function arrowsFrom(name: string, point: Point): Arrow[] {
    // A machine that has failed swallows its mail, so that one fault is not reported under every claim.
    if ('failure' in point) {
      const letters = inbox.toSorted((a, b) => rank(a) - rank(b));
      return letters.map((letter) => receiving(letter, name));
    }
    const { state, sends, spare } = point;
    if (sends.length > 0) return sending(state, sends, spare);
    const steps = state.reactions
      .toSorted((a, b) => rankOf(a) - rankOf(b))
      .flatMap((reaction) =>
        reaction.outcomes.flatMap((outcome) =>
          starting(state, reaction, outcome).map((arrow) => ({ ...arrow, start: { reaction, outcome } })),
        ),
      );
    const deaf = listens ? receptionsOf(state, wiring).filter(({ handles, waits }) => !handles && !waits) : [];
    return [...steps, ...deaf.map(({ on }) => ({ move: { receive: NOTHING, on, to: name } }))];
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
