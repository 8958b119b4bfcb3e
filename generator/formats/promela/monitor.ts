import { fail, quote } from '../../../shared/errors.js';
import type { Goal } from '../../semantics/goal.js';
import { commented } from '../identifiers.js';
import { MOST_STATEMENTS } from './limits.js';
import { matcher, MATCHER_OVERHEAD } from './matcher.js';
import type { Names } from './names.js';
import { violationOf } from './violations.js';

/** An option of the monitor's loop, which asserts one goal and leaves the global state as it was. */
export interface Assertion {
  option: string;
  marks: number;
}

/** Gives nothing for a goal that no global state violates. */
export function assertionOf(names: Names, goal: Goal): Assertion | undefined {
  const { condition, expressions } = violationOf(names, goal);
  if (condition === 'false') return undefined;
  const matchers = expressions.map(([channel, expression]) => matcher(names, channel, expression));
  const lines = matchers.flatMap((one) => one.lines);
  if (lines.length + MATCHER_OVERHEAD * matchers.length > MOST_STATEMENTS) {
    fail(
      '',
      `the expressions of ${quote(goal.claim)} need more than the limit of ${MOST_STATEMENTS} statements in one d_step of spin; choose other claims with --claim`,
    );
  }
  const guard = condition === 'true' ? [] : [`${condition} ->`];
  const body = [...guard, 'hit = true;', ...lines, 'assert(!hit)'].map((line) => `    ${line}`);
  return {
    option: [`d_step { /* ${commented(goal.claim)} */`, ...body, '  }'].join('\n'),
    marks: Math.max(0, ...matchers.map(({ marks }) => marks)),
  };
}
