// What keeps a target out of reach from the very start, where no step of a run can be blamed for it.
import type { Step } from '../../../shared/documents.js';
import type { Protocol } from '../../../shared/protocol.js';
import type { Authored, Handler } from '../../formats/authored.js';
import type { Transition } from '../../semantics/projection.js';
import { EndState } from '../end-state.js';
import { emptyRun } from '../refutation.js';
import { shortestRun } from '../shortest-run.js';
import { movesOf } from '../steps.js';
import { asGenerated } from './states.js';

/** A handler or an action that has no effect in any run. It `ignores` each message that it gets, or never makes a step. */
export type IdleHandler = { handler: Handler; ignores: boolean };

export interface Obstacles {
  /** The start, with all that can ever happen. */
  endState: EndState;
  /** Those that ignore their messages come first, since the others may only be waiting for them. */
  idle: IdleHandler[];
  /** The way to the latest point at which a message is first ignored by a handler that ignores them all. */
  lastChance?: Transition[];
}

/** Each needs a search of its own. */
const MOST_FOLLOWED = 6;

export function obstaclesAtStart(protocol: Protocol, authored: Authored): Obstacles {
  return obstaclesIn(new EndState(asGenerated(emptyRun(protocol))), authored);
}

export function obstaclesIn(endState: EndState, authored: Authored): Obstacles {
  const effective = new Set<Handler>();
  const ignoring = new Map<Handler, Set<Step>>();
  for (const move of endState.reachability.possible) {
    const handler = authored.handlerOf(move);
    if (!handler) continue;
    const ignores = move.receive !== undefined && move.from === move.to;
    if (ignores) ignoring.set(handler, (ignoring.get(handler) ?? new Set<Step>()).add(move));
    else effective.add(handler);
  }
  const idle = authored.handlers
    .filter((handler) => !effective.has(handler) && !handler.onlyIgnores)
    .map((handler) => ({ handler, ignores: ignoring.has(handler) }))
    .sort((a, b) => Number(b.ignores) - Number(a.ignores));

  const ways = idle.slice(0, MOST_FOLLOWED).flatMap(({ handler }) => {
    const drops = ignoring.get(handler);
    const way =
      drops && shortestRun(endState.system, endState.configuration, (moves) => moves.some((move) => drops.has(move)));
    return way ? [way] : [];
  });
  return { endState, idle, lastChance: ways.sort((a, b) => b.length - a.length).at(0) };
}

/** The moves of the step that ignores a message at the last chance, if there is one. */
export function droppingMoves({ lastChance = [] }: Obstacles): Step[] {
  return lastChance.slice(-1).flatMap(movesOf);
}

/** For each field of a machine, the values that it may ever have, and perhaps others. */
export function valuesAhead(endState: EndState, authored: Authored, machine: string): Map<string, Set<string>> {
  const values = new Map<string, Set<string>>();
  for (const state of endState.futureStates(machine)) {
    for (const leaf of authored.fieldsOf(machine, state)) {
      const [field, value] = [leaf.slice(0, leaf.indexOf('=')), leaf.slice(leaf.indexOf('=') + 1)];
      values.set(field, (values.get(field) ?? new Set<string>()).add(value));
    }
  }
  return values;
}
