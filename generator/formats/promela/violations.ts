import { fail } from '../../../shared/errors.js';
import type { Expression } from '../../../shared/expression.js';
import type { Goal } from '../../model/goal.js';
import { lengthCondition } from './matcher.js';
import type { Names } from './names.js';
import { all, any, not } from './syntax.js';

/** A global state violates a goal if it meets the condition and these channels match their expressions. */
export interface Violation {
  condition: string;
  expressions: [channel: number, Expression][];
}

/** Reads a goal as it is defined for unbounded channels, so a send that only the bound holds up counts as possible. */
export function violationOf(names: Names, goal: Goal): Violation {
  const { machines, channels } = names.system;

  const inState = (machine: number, test: (state: number) => string): string =>
    any(machines[machine].states.map((_, state) => all([names.isIn(machine, state), test(state)])));
  const everyMachine = (test: (machine: number, state: number) => string): string =>
    all(machines.map((_, machine) => inState(machine, (state) => test(machine, state))));
  const allEmpty = (): string => all(channels.map((_, channel) => `${names.length(channel)} == 0`));
  const allFinal = (): string => everyMachine((machine, state) => String(machines[machine].final[state]));
  const waits = (machine: number, state: number): string => String(machines[machine].waiting[state]);

  function blocked(machine: number, state: number): string {
    const { waiting, moves } = machines[machine];
    return waiting[state] ? not(any(moves[state].map((move) => names.canReceive(move)))) : 'false';
  }

  function refuses(machine: number, state: number): string {
    const filled = machines[machine].moves[state].map(({ channel }) => `${names.length(channel)} > 0`);
    return filled.length > 0 ? all([blocked(machine, state), ...filled]) : 'false';
  }

  function pattern(): Violation {
    const terms = [...goal.states].map(([machine, states]) =>
      any([...states].map((state) => names.isIn(machine, state))),
    );
    const expressions: Violation['expressions'] = [];
    for (const [channel, expression] of goal.expressions) {
      const condition = lengthCondition(expression, names.length(channel));
      if (condition) terms.push(condition);
      else expressions.push([channel, expression]);
    }
    return { condition: all(terms), expressions };
  }

  const when = (...terms: string[]): Violation => ({ condition: all(terms), expressions: [] });
  switch (goal.kind) {
    case 'unexpected':
    case 'progress':
    case 'delivery':
    case 'reach':
      return fail('', `the claim ${goal.claim} cannot be written in Promela`);
    case 'deadlock':
      return when(allEmpty(), everyMachine(waits), not(allFinal()));
    case 'stuck':
      return when(everyMachine(blocked), not(all([allFinal(), allEmpty()])));
    case 'reception':
      return when(inState(goal.machine!, (state) => refuses(goal.machine!, state)));
    case 'pattern':
      return pattern();
  }
}
