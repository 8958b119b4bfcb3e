// Writes the numbers and conditions of a random model.
import type { Context, NamedGroup } from './context.ts';
import type { ConditionPlan, Term } from './plan.ts';
import { SHAPES } from './shapes.ts';

/** The function that is being written, which decides what an expression can refer to. */
export interface Scope {
  context: Context;
  group: NamedGroup;
  hasStep: boolean;
  /** In a handler, the position of its message in `MESSAGES`. */
  message?: number;
}

export function dataOf(group: NamedGroup, state: string): string {
  return SHAPES[group.shape].read(group.bare ? state : `${state}.data`);
}

export function phaseOf(group: NamedGroup, state: string): string {
  return group.bare ? dataOf(group, state) : `${state}.phase`;
}

export function writeTerm(scope: Scope, term: Term): string {
  const { context, group, message } = scope;
  switch (term) {
    case 'phase':
      return phaseOf(group, 's');
    case 'next phase':
      return `((${phaseOf(group, 's')} + 1) % 3)`;
    case 'data':
      return dataOf(group, 's');
    case 'value': {
      const payload = message === undefined ? undefined : context.plan.payloads[message];
      return payload ? SHAPES[payload].read('value') : phaseOf(group, 's');
    }
    case 'self':
      if (!scope.hasStep || !group.familySize) return '1';
      context.note('step: self');
      return 'step.self';
    case 'sender': {
      const family = context.groups.find((other) => other.familySize);
      if (message === undefined || !family) return '0';
      context.note('step: sender');
      return `(step.isFrom(${family.name}) ? step.sender : 2)`;
    }
    case 'parameter':
      context.note(`parameter: ${context.plan.parameter.type}`);
      return 'p';
    default:
      return term;
  }
}

export function writeCondition(scope: Scope, { left, operator, right, isFrom }: ConditionPlan): string {
  if (isFrom && scope.message !== undefined) {
    scope.context.note('step: isFrom');
    return `step.isFrom(${scope.context.resolve(isFrom).source})`;
  }
  return `${writeTerm(scope, left)} ${operator} ${writeTerm(scope, right)}`;
}
