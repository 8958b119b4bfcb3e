import type { Expression } from '../../../shared/expression.js';
import { matches } from '../../sets/matches.js';
import type { Goal } from '../../semantics/goal.js';
import { mayWait, type Move, RECEIVE } from '../../semantics/system.js';
import { isHandshake } from './handshakes.js';
import { lengthCondition } from './matcher.js';
import type { Names } from './names.js';
import { all, any, not } from './syntax.js';

/** A global state violates a goal if it meets the condition and these channels match their expressions. */
export interface Violation {
  condition: string;
  expressions: [channel: number, Expression][];
}

/** Reads a goal as the protocol defines it: a send that only the bound holds up counts as possible. */
export function violationOf(names: Names, goal: Goal): Violation {
  const { machines, channels } = names.system;

  const inState = (machine: number, test: (state: number) => string): string =>
    any(machines[machine].states.map((_, state) => all([names.isIn(machine, state), test(state)])));
  const everyMachine = (test: (machine: number, state: number) => string): string =>
    all(machines.map((_, machine) => inState(machine, (state) => test(machine, state))));
  const allEmpty = (): string => all(channels.map((_, channel) => names.isEmpty(channel)));
  const allFinal = (): string => everyMachine((machine, state) => String(machines[machine].final[state]));

  /** With `drained`, all channels are known to be empty. */
  function isPossible(move: Move, drained: boolean): string {
    if (!mayWait(channels, move)) return 'true';
    if (isHandshake(names.system, move))
      return any(names.partnersOf(move).map(({ machine, from }) => names.isIn(machine, from)));
    if (move.kind === RECEIVE) return drained ? 'false' : names.canReceive(move);
    return drained ? 'true' : names.hasRoom(move.channel);
  }

  const noneCanMove = (drained: boolean): string =>
    everyMachine((machine, state) => not(any(machines[machine].moves[state].map((move) => isPossible(move, drained)))));

  /** There are moves, and each is a receive that finds another message at the head of its channel. */
  function allRefuse(moves: Move[]): string {
    if (moves.length === 0 || moves.some(({ kind }) => kind !== RECEIVE)) return 'false';
    return all(moves.flatMap((move) => [not(names.isEmpty(move.channel)), not(isPossible(move, false))]));
  }

  function unexpected({ machine: reader, channel }: Goal): string {
    if (reader === undefined) return 'false';
    const listens = (move: Move): boolean => move.kind === RECEIVE && move.channel === channel;
    return inState(reader, (state) => allRefuse(machines[reader].moves[state].filter(listens)));
  }

  function pattern(): Violation {
    const terms = [...goal.states].map(([machine, states]) =>
      any([...states].map((state) => names.isIn(machine, state))),
    );
    const expressions: Violation['expressions'] = [];
    for (const [channel, expression] of goal.expressions) {
      const condition =
        channels[channel].capacity === 0
          ? String(matches(expression, []))
          : lengthCondition(expression, names.length(channel));
      if (condition) terms.push(condition);
      else expressions.push([channel, expression]);
    }
    return { condition: all(terms), expressions };
  }

  const when = (...terms: string[]): Violation => ({ condition: all(terms), expressions: [] });
  switch (goal.kind) {
    case 'progress':
    case 'delivery':
    case 'reach':
      throw new Error(`the claim ${goal.claim} was not refused for Promela`);
    case 'deadlock':
      return when(allEmpty(), noneCanMove(true), not(allFinal()));
    case 'stuck':
      return when(noneCanMove(false), not(all([allFinal(), allEmpty()])));
    case 'reception':
      return when(inState(goal.machine!, (state) => allRefuse(machines[goal.machine!].moves[state])));
    case 'unexpected':
      return when(unexpected(goal));
    case 'pattern':
      return pattern();
  }
}
