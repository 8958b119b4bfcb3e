// Follows a hang from those who suffer it to those whom they wait for.
import type { Step } from '../../shared/documents.js';
import { show } from '../../shared/errors.js';
import { groupBy } from '../support/group-by.js';
import { listed } from '../support/listed.js';
import { describeCircles } from './circles.js';
import { describeEnded, describeUnmet, headOf, movesThatMeet, type Need, needOf } from './needs.js';
import type { EndState } from './end-state.js';
import { effectKey, movesFrom } from './moves.js';
import { describeWait, describeWaits, waitsOf } from './waits.js';

/** A machine, and the moves of its own that would help. */
export type Waiter = { machine: string; wanted: Step[] };

export interface WaitAnalysis {
  /** Who cannot go on. */
  waits: string[];
  /** Why that will not change. */
  causes: string[];
  /** Whether a circle of waits is among the causes. */
  hasCircle: boolean;
  /** The machines that another waits for in vain, nearest first. */
  awaited: string[];
  /** Those, and the machines that wait. */
  involved: Set<string>;
}

/** Many machines may each wait for many others. Past this many moves, no further wait is followed. */
const MOST_EXAMINED = 500_000;

/** Starts from some machines, and from some channels whose head is never received. */
export function followWaits(endState: EndState, waiters: Waiter[], blockedChannels: string[] = []): WaitAnalysis {
  const pending = new Map(waiters.map(({ machine, wanted }) => [machine, wanted]));
  const waits: string[] = [];
  const causes = new Set<string>();
  const waitsFor = new Map<string, Set<string>>();
  const awaited = new Set<string>();
  const hopeless = new Set<Need>();
  let examined = 0;

  /** Looks at the machines that could meet a need, and returns those whose diagrams still lead there. */
  function follow(need: Need, waiter?: string): string[] {
    if (examined > MOST_EXAMINED) return [];
    const moves = movesThatMeet(endState, need);
    examined += moves.length;
    const helpers = [...groupBy(moves, ({ machine }) => machine)];
    const able = helpers.filter(([, own]) => own.some((move) => endState.liesAhead(move)));
    for (const [machine, wanted] of able) if (!pending.has(machine)) pending.set(machine, wanted);
    const others = able.map(([machine]) => machine).filter((machine) => machine !== waiter);
    if (!endState.neverHappen(moves)) return others;
    hopeless.add(need);
    if (others.length === 0) causes.add(describeUnmet(endState, need));
    for (const [machine] of others.length > 0 ? able : helpers) if (machine !== waiter) awaited.add(machine);
    return others;
  }

  for (const on of blockedChannels) follow(headOf(endState, on));
  for (const [machine, wanted] of pending) {
    const last = endState.lastState(machine);
    // A machine that stops drops its mail, and so waits for no one.
    if (last !== undefined && endState.stops.has(machine, last)) {
      waits.push(describeStop(endState, machine, last));
      continue;
    }
    const blocked =
      last === undefined ? deadEnds(endState, machine, wanted) : movesFrom(endState.protocol, machine, last);
    const needs = waitsOf(blocked).flatMap((wait) => needOf(endState, wait) ?? []);
    const followed = needs.map((need) => ({ need, helpers: follow(need, machine) }));
    // The machines of a model seldom halt, since a timer or an ignored message keeps them moving.
    const binding = followed.filter(({ need }) => last !== undefined || (endState.generated && hopeless.has(need)));
    waitsFor.set(machine, new Set(binding.flatMap(({ helpers }) => helpers)));
    if (last !== undefined) waits.push(describeHalt(endState, machine, last));
    else if (blocked.length > 0) waits.push(describeMoving(endState, blocked));
  }
  const involved = new Set([...pending.keys(), ...awaited]);
  const circles = describeCircles(endState, waitsFor);
  return { waits, causes: [...circles, ...causes], hasCircle: circles.length > 0, awaited: [...awaited], involved };
}

/** The moves on the way to `wanted` at which a machine that may still move comes to a halt. It never does their like. */
function deadEnds(endState: EndState, machine: string, wanted: Step[]): Step[] {
  const [future, goals] = [endState.futureStates(machine), new Set(wanted)];
  const sources = wanted.map(({ from }) => from);
  const onTheWay = endState.statesBefore(machine, sources);
  const alike = groupBy(endState.allMoves(machine), effectKey);
  const ends = [...alike.values()]
    .filter((moves) => moves[0].on !== undefined && endState.neverHappen(moves))
    .flat()
    .filter((move) => future.has(move.from) && (goals.has(move) || onTheWay.has(move.to)));
  // A model does not wait for a message that it would ignore.
  const changing = ends.filter(({ from, to, send }) => from !== to || send !== undefined);
  return endState.generated && changing.length > 0 ? changing : ends;
}

function describeStop(endState: EndState, machine: string, last: string): string {
  if (endState.hasStopped(machine)) return `${show(machine)} ${describeEnded(endState, machine)}`;
  return `${show(machine)} can get no further than a failure of ${show(endState.stops.claimAt(machine, last)!)}`;
}

function describeHalt(endState: EndState, machine: string, last: string): string {
  const { protocol, now, blockedChannels } = endState;
  const moves = movesFrom(protocol, machine, last);
  if (endState.isFrozen(machine)) {
    const doing =
      moves.length > 0 ? `waits ${describeWaits(protocol, now.words, moves)}` : describeEnded(endState, machine);
    return `${show(machine)} ${doing}`;
  }
  const fate = endState.reachability.halts.has(machine) ? 'can only end up in' : 'can get no further than';
  const there = moves.length > 0 ? `would wait ${describeWaits(protocol, blockedChannels, moves)}` : 'has no moves';
  return `${show(machine)} ${fate} state ${show(last)}, where it ${there}`;
}

function describeMoving({ protocol, blockedChannels }: EndState, moves: Step[]): string {
  const never = waitsOf(moves).map(
    (wait) => `${wait.sends ? 'send' : 'get'} ${describeWait(protocol, blockedChannels, wait)}`,
  );
  return `${show(moves[0].machine)} will never ${listed(never, ', nor ')}`;
}
